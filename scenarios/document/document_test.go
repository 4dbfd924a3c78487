package document

import (
	"fmt"
	"testing"

	"awndb/awn/source"
)

func FuzzQuotedTextReadsBack(f *testing.F) {
	for _, s := range []string{
		"", "plain", "a.b", "'", "''", "'''", `"""`,
		"\\\n x", "\nline\n", "\r\n\t\x00\x7f", "\u212a", "# [x] = {", "\ufeff\u2028",
	} {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		if source.Garbled(s) >= 0 || len(s) > maxPath/2 {
			t.Skip("no key can be that")
		}
		text := fmt.Sprintf("[%s]\nline = %s\nlines = %s\nlast = 1\n", QuoteKey(s), Quote(s), QuoteLines(s))
		doc, err := Parse(source.Decode("doc", []byte(text)))
		if err != nil {
			t.Fatal(err)
		}
		table := doc.Entries()[0].Table("line", "lines", "last")
		line := table.Get("line").String("?")
		lines := table.Get("lines").String("?")
		readsBack := table.Key == s && line == s && lines == s
		lastIsLocated := table.Get("last").At().Start == len(text)-len("1\n")
		if !readsBack || !lastIsLocated {
			t.Errorf("%q does not read back from\n%s", s, text)
		}
	})
}

func TestQuotingKeepsWhatNeedsNone(t *testing.T) {
	for got, want := range map[string]string{
		QuoteKey("a_B-1"):    "a_B-1",
		QuoteKey("a.b"):      `"a.b"`,
		QuoteLines("a\tb\n"): "'''\na\tb\n'''",
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
