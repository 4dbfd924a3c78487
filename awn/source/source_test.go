package source_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"awndb/awn/source"
)

func TestDecode(t *testing.T) {
	for _, data := range []string{
		"aü\nb", "\ufeffaü\r\nb", "aü\rb", // UTF-8
		"\xff\xfea\x00\xfc\x00\r\x00\n\x00b\x00", "a\x00\xfc\x00\n\x00b\x00", // UTF-16, little-endian
		"\xfe\xff\x00a\x00\xfc\x00\n\x00b", "\x00a\x00\xfc\x00\n\x00b", // and big-endian
	} {
		if got := source.Decode("", []byte(data)).Text; got != "aü\nb" {
			t.Errorf("%q gives %q", data, got)
		}
	}
}

func TestReadRefusesALargeFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "large")
	if err := os.WriteFile(path, make([]byte, 1<<20+1), 0o666); err != nil {
		t.Fatal(err)
	}
	_, err := source.Read(path, 1<<20)
	if err == nil || !strings.HasSuffix(err.Error(), "larger than the limit of 1 MiB") {
		t.Errorf("got %v", err)
	}
}

func TestErrorUnderlinesItsPlace(t *testing.T) {
	file := source.NewFile("m.awn", "first\n\t東京 := wrong\x1b\n")
	start := strings.Index(file.Text, "wrong")
	at := source.Span{File: file, Start: start, End: start + len("wrong")}
	got := at.Errorf("no").Error()
	if want := "m.awn:2:8: no\n    東京 := wrong\ufffd\n            ^^^^^"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestSuggest(t *testing.T) {
	known := slices.Values([]string{"hello_time", "tc_time", "ls"})
	for name, want := range map[string]string{
		"HELLO_TIME": "hello_time",
		"tc_tiem":    "tc_time",
		"x":          "",
		"unrelated":  "",
	} {
		got := source.Suggest(name, known)
		unwanted := want == "" && got != ""
		if unwanted || !strings.Contains(got, want) {
			t.Errorf("for %s, got %q, want %q", name, got, want)
		}
	}
}

func TestAPipeHasTheSameLimitAsAFile(t *testing.T) {
	for text, fits := range map[string]bool{"12345": true, "123456": false} {
		_, err := source.ReadFrom("no such file", strings.NewReader(text), 5)
		accepted := err == nil
		if accepted != fits {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestPhraseAndClip(t *testing.T) {
	file := source.NewFile("", "f(a, -- the first\n   \"--\") \t ")
	whole := source.Span{File: file, End: len(file.Text)}
	if got := whole.Phrase(); got != `f(a, "--")` {
		t.Errorf("got %s", got)
	}
	sixty := strings.Repeat("é", 60)
	if source.Clip(sixty) != sixty || source.Clip(sixty+"é") != sixty+"…" {
		t.Errorf("got %s and %s", source.Clip(sixty), source.Clip(sixty+"é"))
	}
}

func TestErrorsKeepOneForEachPlace(t *testing.T) {
	file := source.NewFile("f", "ab")
	var errs source.Errors
	for _, cause := range []string{"one", "two", "one"} {
		errs.Addf(file.At(1), "%s", cause)
		errs.Addf(source.Span{}, "%s", cause)
	}
	if len(errs) != 3 { // one at the place, and one for each cause that is nowhere
		t.Errorf("got %v", errs)
	}
}

func TestSuggestBreaksTiesBySortedOrder(t *testing.T) {
	if got := source.Suggest("cat", slices.Values([]string{"hat", "bat", "rat"})); got != "; did you mean bat?" {
		t.Errorf("got %s", got)
	}
}

func TestAnAbsoluteNameIsBesideNothing(t *testing.T) {
	name := filepath.Join(t.TempDir(), "m.awn")
	if got := source.Beside("elsewhere/s.toml", name, ""); got != name {
		t.Errorf("got %s", got)
	}
}
