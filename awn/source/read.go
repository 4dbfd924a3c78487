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
	raw := &io.LimitedReader{R: r, N: limit + 1} // the size of a pipe shows only by reading too much
	if _, err := io.Copy(&text, NewReader(raw)); err != nil {
		return nil, PathError(path, err)
	}
	if raw.N == 0 {
		return nil, TooLarge(path, limit)
	}
	return NewFile(path, lineEnds(text.String())), nil
}

// lineEnds turns CRLF and CR into LF.
func lineEnds(text string) string {
	text = strings.ReplaceAll(text, "\r\n", "\n")
	return strings.ReplaceAll(text, "\r", "\n")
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

// The byte-order mark in each encoding.
const (
	utf8Mark         = "\xef\xbb\xbf"
	littleEndianMark = "\xff\xfe"
	bigEndianMark    = "\xfe\xff"
)

// NewReader drops a byte-order mark from r and converts UTF-16 to UTF-8.
func NewReader(r io.Reader) io.Reader {
	b := bufio.NewReader(r)
	head, _ := b.Peek(2)
	if len(head) < 2 { // too short for a mark
		return b
	}
	// UTF-16 without a mark shows by the zero byte in its first character: "a\x00" or "\x00a".
	zeroSecond := head[0] != 0 && head[1] == 0
	zeroFirst := head[0] == 0 && head[1] != 0
	switch {
	case string(head) == littleEndianMark || zeroSecond:
		return fromUTF16(b, unicode.LittleEndian)
	case string(head) == bigEndianMark || zeroFirst:
		return fromUTF16(b, unicode.BigEndian)
	case string(head) == utf8Mark[:2]: // only then is a third byte worth waiting for
		mark, _ := b.Peek(len(utf8Mark))
		if string(mark) == utf8Mark {
			_, _ = b.Discard(len(utf8Mark)) // they are buffered
		}
	}
	return b
}

func fromUTF16(r io.Reader, order unicode.Endianness) io.Reader {
	return transform.NewReader(r, unicode.UTF16(order, unicode.UseBOM).NewDecoder())
}

// Garbled returns the offset of the first byte of s that is not UTF-8, or -1.
func Garbled(s string) int {
	for i, r := range s {
		// A bad byte reads as U+FFFD, but a text may also have that character itself.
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
