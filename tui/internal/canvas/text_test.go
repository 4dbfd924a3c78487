package canvas

import "testing"

func TestFit(t *testing.T) {
	for text, want := range map[string]string{
		"":              "    ",
		"abcd":          "abcd",
		"abcde":         "abc…",
		"東京":            "東京",
		"東京都":           "東… ",
		"e\u0301":       "e\u0301   ",
		"1\ufe0f\u20e3": "1\ufe0f\u20e3  ",
	} {
		if got := Fit(text, 4); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}
