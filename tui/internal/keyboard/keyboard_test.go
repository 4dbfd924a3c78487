package keyboard

import (
	"strings"
	"testing"
	"time"
)

// typist gives its bursts one at a time. The next is there for a reader that waits.
type typist struct{ bursts []string }

func (t *typist) Read(p []byte) (int, error) {
	if t.bursts[0] == "" {
		t.bursts = t.bursts[1:]
	}
	n := copy(p, t.bursts[0])
	t.bursts[0] = t.bursts[0][n:]
	return n, nil
}

func (t *typist) ready(within time.Duration) bool {
	inBurst := t.bursts[0] != ""
	nextComes := within > 0 && len(t.bursts) > 1
	return inBurst || nextComes
}

// reads returns what each read of some bursts gives, into a buffer of a size.
func reads(size int, bursts ...string) (all []string) {
	from := &typist{bursts}
	for from.ready(time.Second) {
		p := make([]byte, size)
		n, _ := read(from, p) // a typist does not fail
		all = append(all, string(p[:n]))
	}
	return all
}

func TestNoReadEndsWithinASequence(t *testing.T) {
	const (
		buffer    = 256
		firstRead = 192 // the bytes that are read before the end of a sequence is looked for
	)
	for _, sequence := range []string{"\x1b[<65;10;12M", "\x1b[Ma!!", "\x1b[A", "\x1bOA", "\x1b[1;5C", "\x1bb", "→", "🛰"} {
		for lead := range len(sequence) { // so that the cut falls on each of its bytes
			input := strings.Repeat("j", lead) + strings.Repeat(sequence, 300)
			all := reads(buffer, input)
			if strings.Join(all, "") != input {
				t.Fatalf("%q came as %q", sequence, all)
			}
			for _, part := range all {
				if !strings.HasSuffix(part, sequence) || len(part) >= firstRead+len(sequence) {
					t.Fatalf("a read of %q is %q", sequence, part)
				}
			}
		}
	}
}

func TestWhatAReadWaitsFor(t *testing.T) {
	for _, c := range []struct {
		bursts []string
		want   string // the reads, with "|" between them
	}{
		{[]string{"\x1b", "j"}, "\x1b|j"},
		{[]string{"j", "k"}, "j|k"},
		{[]string{"j\x1b", "[A", "k"}, "j\x1b[A|k"},
		{[]string{"\x1b[<65;", "1;1M", "k"}, "\x1b[<65;1;1M|k"},
		{[]string{"\xe2", "\x86\x92"}, "→"},
		{[]string{"\x1b[1"}, "\x1b[1"},
		{[]string{"\x1b\x1b[<65;1;1M"}, "\x1b[<65;1;1M"},
		{[]string{"\x1b[" + strings.Repeat("1", 300)}, "\x1b[" + strings.Repeat("1", 253) + "|" + strings.Repeat("1", 47)},
	} {
		if got := strings.Join(reads(256, c.bursts...), "|"); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
	if got := strings.Join(reads(2, "\x1b[A"), "|"); got != "\x1b[|A" {
		t.Errorf("a small buffer gets %q", got)
	}
}
