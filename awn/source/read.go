package source

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"awndb/awn/memory"
)

// Limits that all formats share.
const (
	MaxText    = 8 << 20 // bytes in a model or a scenario
	MaxNesting = 200     // levels in an expression, TOML or JSON
)

// NotUnicode is the cause given for bytes that are not UTF-8.
const NotUnicode = "this is not UTF-8 text (a legacy code page?); save the file as UTF-8"

// Read loads a file of at most limit bytes. See [Decode] for its text.
func Read(path string, limit int64) (*File, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, PathError(path, err)
	}
	defer f.Close()
	return ReadFrom(path, f, limit)
}

// Head returns the first bytes of a file, up to size: as many as can be read, perhaps none.
func Head(path string, size int64) []byte {
	f, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer f.Close()
	head, _ := io.ReadAll(io.LimitReader(f, size)) // what came before an error counts
	return head
}

// ReadFrom is Read for a file that is open, and whose bytes r gives.
func ReadFrom(path string, r io.Reader, limit int64) (*File, error) {
	var text strings.Builder
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		if info.Size() > limit {
			return nil, TooLarge(path, limit)
		}
		if err := memory.Claim(2 * uint64(info.Size())); err != nil { // its readers make a copy
			return nil, PathError(path, err)
		}
		text.Grow(int(info.Size()))
	}
	raw := &io.LimitedReader{R: r, N: limit + 1}
	if _, err := io.Copy(&text, NewReader(raw)); err != nil {
		return nil, PathError(path, err)
	}
	if raw.N == 0 {
		return nil, TooLarge(path, limit)
	}
	return NewFile(path, lineEnds(text.String())), nil
}

func lineEnds(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

// Decode makes a file of data, without a byte-order mark and with LF line
// ends. It converts UTF-16; other bytes that are not UTF-8 stay, for the
// format's reader to allow in comments and refuse elsewhere.
func Decode(name string, data []byte) *File {
	var text strings.Builder
	text.Grow(len(data))
	_, _ = io.Copy(&text, NewReader(bytes.NewReader(data))) // neither end can fail
	return NewFile(name, lineEnds(text.String()))
}

// NewReader drops a byte-order mark from r and converts UTF-16 to UTF-8.
func NewReader(r io.Reader) io.Reader {
	b := bufio.NewReader(r)
	head, _ := b.Peek(2) // a shorter text has no mark
	switch {
	case len(head) < 2:
	case string(head) == "\xff\xfe" || head[0] != 0 && head[1] == 0:
		return transform.NewReader(b, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder())
	case string(head) == "\xfe\xff" || head[0] == 0 && head[1] != 0:
		return transform.NewReader(b, unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder())
	case string(head) == "\xef\xbb":
		if mark, _ := b.Peek(3); string(mark) == "\ufeff" {
			_, _ = b.Discard(3) // they are buffered
		}
	}
	return b
}

// Garbled returns the offset of the first byte of s that is not UTF-8, or -1.
func Garbled(s string) int {
	for i, r := range s {
		if r == utf8.RuneError && !strings.HasPrefix(s[i:], "\ufffd") {
			return i
		}
	}
	return -1
}

// PathError puts path before the cause of err, leaving out the system call.
func PathError(path string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("%s: %w", Printable(path), err)
}

// TooLarge returns the refusal of a file that has more than limit bytes.
func TooLarge(name string, limit int64) error {
	return fmt.Errorf("%s: larger than the limit of %d MiB", Printable(name), limit>>20)
}
