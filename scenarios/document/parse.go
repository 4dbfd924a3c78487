package document

import (
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/BurntSushi/toml"

	"awndb/awn/source"
)

// A file is read twice. The locator goes first: it notes where each key and value stands,
// and refuses what would cost the decoder too much. The decoder then gives the values.
//
// The decoder reads a copy of the file, in which comments are blanked and the long blocks
// of text are lifted out. Its errors are at offsets in that copy, which inFile maps back.

// maxDecoded bounds the decoder's memory. It has room for a model and for the
// largest network with the longest names.
const maxDecoded = 128 << 20

// standIn is what the decoder sees in place of a lifted block: an empty string.
const standIn = "''"

// Parse returns the table that a file holds.
func Parse(file *source.File) (Value, error) { return ParseBulk(file, "") }

// ParseBulk is Parse for a file in which the values of one key are long blocks
// of text. The decoder, which is slow, does not see them: read them with [Value.Block].
func ParseBulk(file *source.File, key string) (Value, error) {
	l := locate(file, key)
	if l.err != nil {
		return Value{}, l.err
	}
	text := l.withoutBlocks()
	if len(text) > maxDecoded {
		return Value{}, source.TooLarge(file.Name+", without its "+key+",", maxDecoded)
	}
	if i := source.Garbled(text); i >= 0 {
		return Value{}, l.inFile(i).Errorf(source.NotUnicode)
	}
	var table map[string]any
	if _, err := toml.Decode(text, &table); err != nil {
		parseErr, _ := errors.AsType[toml.ParseError](err) // a map takes whatever parses
		return Value{}, l.explain(parseErr)
	}
	doc := &document{places: l.places, homes: map[string]string{}}
	return Value{doc: doc, data: table, at: file.At(0)}, nil
}

// withoutBlocks returns the text for the decoder.
func (l *locator) withoutBlocks() string {
	var rest strings.Builder
	from := 0
	for _, block := range l.lifted {
		rest.Write(l.text[from:block.Start])
		rest.WriteString(standIn)
		from = block.End
	}
	rest.Write(l.text[from:])
	return rest.String()
}

// inFile returns the place in the file for an offset in the decoder's text.
func (l *locator) inFile(offset int) source.Span {
	for _, block := range l.lifted {
		if block.Start < offset {
			offset += block.End - block.Start - len(standIn)
		}
	}
	return l.file.At(offset)
}

// explain gives the decoder's error its place, and plainer words for two common mistakes.
func (l *locator) explain(err toml.ParseError) error {
	at := l.inFile(err.Position.Start)
	found, _ := utf8.DecodeRuneInString(l.file.Text[at.Start:])
	if isInvisible(found) {
		return at.Errorf("found the invisible character %U, want a plain space", found)
	}
	bare := l.unquoted
	inBareText := bare.File != nil && bare.Start <= at.Start && at.Start <= bare.End
	if inBareText {
		return bare.Errorf(`found %s, want a number, true, false, or a text in "straight quotation marks"`,
			source.Clip(bare.Phrase()))
	}
	return at.Errorf("%s", source.Printable(err.Message))
}

// isInvisible reports whether a character looks like a plain space or like nothing, as a no-break space does.
func isInvisible(r rune) bool { return r != ' ' && unicode.In(r, unicode.Zs, unicode.Cf) }
