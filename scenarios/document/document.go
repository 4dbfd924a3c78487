// Package document reads TOML strictly. Every value knows its place in the
// file, keys may be in any letter case, and no key goes unnoticed.
//
// A getter that finds the wrong thing records an error and returns its default,
// so that a caller reads on and asks [Value.Err] at the end.
package document

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/BurntSushi/toml"

	"awndb/awn/source"
)

// maxDecoded bounds the decoder's memory. It has room for a model and for the
// largest network with the longest names.
const maxDecoded = 128 << 20

type document struct {
	places map[string]place
	homes  map[string]string // see Value.Belongs
	errs   source.Errors
}

// A Value is a part of a document. It may be absent.
type Value struct {
	Key string // as written

	doc  *document
	path string
	data any // as the decoder gives it
	at   source.Span
}

// Parse returns the table that a file holds.
func Parse(file *source.File) (Value, error) { return ParseBulk(file, "") }

// ParseBulk is Parse for a file in which the values of one key are long blocks
// of text. The decoder, which is slow, does not see them: read them with [Value.Block].
func ParseBulk(file *source.File, key string) (Value, error) {
	l := locate(file, key)
	if l.err != nil {
		return Value{}, l.err
	}
	const empty = "''"
	var rest strings.Builder
	from := 0
	for _, block := range l.lifted {
		rest.Write(l.text[from:block.Start])
		rest.WriteString(empty)
		from = block.End
	}
	rest.Write(l.text[from:])
	if rest.Len() > maxDecoded {
		return Value{}, source.TooLarge(file.Name+", without its "+key+",", maxDecoded)
	}
	at := func(offset int) source.Span {
		for _, block := range l.lifted {
			if block.Start < offset {
				offset += block.End - block.Start - len(empty)
			}
		}
		return file.At(offset)
	}
	text := rest.String()
	if i := source.Garbled(text); i >= 0 {
		return Value{}, at(i).Errorf(source.NotUnicode)
	}
	var table map[string]any
	if _, err := toml.Decode(text, &table); err != nil {
		e, _ := errors.AsType[toml.ParseError](err) // a map takes whatever parses
		place, bare := at(e.Position.Start), l.unquoted
		if r, _ := utf8.DecodeRuneInString(file.Text[place.Start:]); unicode.In(r, unicode.Zs, unicode.Cf) && r != ' ' {
			return Value{}, place.Errorf("found the invisible character %U, want a plain space", r)
		}
		if bare.File != nil && bare.Start <= place.Start && place.Start <= bare.End {
			return Value{}, bare.Errorf(`found %s, want a number, true, false, or a text in "straight quotation marks"`, source.Clip(bare.Phrase()))
		}
		return Value{}, place.Errorf("%s", source.Printable(e.Message))
	}
	return Value{doc: &document{places: l.places, homes: map[string]string{}}, data: table, at: file.At(0)}, nil
}

// Err returns the errors recorded for the whole document.
func (v Value) Err() error { return v.doc.errs.Err() }

// Full reports whether the document has so many errors that further ones are dropped.
func (v Value) Full() bool { return v.doc.errs.Full() }

// Belongs says where some keys should be, for the message if they turn up elsewhere.
func (v Value) Belongs(home string, keys ...string) {
	for _, key := range keys {
		v.doc.homes[key] = home
	}
}

// Exists reports whether the value is there.
func (v Value) Exists() bool { return v.data != nil }

// Data returns a string, int64, float64 or bool, or something else for other values.
func (v Value) Data() any { return v.data }

// At returns the place of the value or, if it is absent, of its table.
func (v Value) At() source.Span { return v.at }

// Errorf records an error at the value.
func (v Value) Errorf(format string, args ...any) { v.doc.errs.Addf(v.At(), format, args...) }

// KeyErrorf records an error at the value's key.
func (v Value) KeyErrorf(format string, args ...any) {
	if p, ok := v.doc.places[v.path]; ok {
		v.doc.errs.Addf(p.key, format, args...)
	} else {
		v.Errorf(format, args...)
	}
}

// Want records that the value is not what it should be.
func (v Value) Want(what string) {
	if v.Full() {
		return
	}
	if !v.Exists() {
		v.Errorf("%s is missing; want %s", v.Key, what)
	} else {
		v.Errorf("%s: found %s, want %s", source.Printable(v.Key), source.Clip(v.At().Phrase()), what)
	}
}

func (v Value) child(key, step string, data any) Value {
	c := Value{key, v.doc, v.path + separator + step, data, v.at}
	if p, ok := v.doc.places[c.path]; ok && c.Exists() {
		c.at = p.value
	}
	return c
}

// Entries returns the values of a table in the order of the file.
func (v Value) Entries() (entries []Value) {
	table, ok := v.data.(map[string]any)
	if !ok && v.Exists() {
		v.Want("a table")
	}
	for key, data := range table {
		entries = append(entries, v.child(key, key, data))
	}
	slices.SortFunc(entries, func(a, b Value) int { return cmp.Or(a.at.Start-b.at.Start, strings.Compare(a.Key, b.Key)) })
	return entries
}

// A Table holds values by the proper spelling of their keys.
type Table struct {
	Value
	entries map[string]Value
}

// Table reads a table that may have only the known keys.
func (v Value) Table(known ...string) Table {
	t := Table{v, map[string]Value{}}
	for _, e := range v.Entries() {
		matches := []string{e.Key}
		if !slices.Contains(known, e.Key) {
			matches = slices.DeleteFunc(slices.Clone(known), func(k string) bool { return !strings.EqualFold(k, e.Key) })
		}
		switch {
		case v.Full():
			return t
		case len(matches) == 0 && v.doc.homes[e.Key] != "":
			e.KeyErrorf("unknown key %q here; it belongs %s", e.Key, v.doc.homes[e.Key])
		case len(known) == 0:
			e.KeyErrorf("unknown key %q; this table can have none", source.Clip(e.Key))
		case len(matches) != 1:
			nearest, _ := source.Nearest(e.Key, slices.Values(known))
			e.KeyErrorf("unknown key %q; the nearest known one is %s", source.Clip(e.Key), nearest)
		case t.entries[matches[0]].Exists():
			e.KeyErrorf("%s is given twice, as %q and %q", matches[0], t.entries[matches[0]].Key, e.Key)
		default:
			t.entries[matches[0]] = e
		}
	}
	return t
}

// Get returns the value of a key.
func (t Table) Get(key string) Value {
	if e, ok := t.entries[key]; ok {
		return e
	}
	return t.child(key, key, nil)
}

// IsList reports whether the value is an array.
func (v Value) IsList() bool { _, ok := v.data.([]any); return ok }

// List returns the values of an array.
func (v Value) List() (items []Value) {
	add := func(data any) { items = append(items, v.child(v.Key, strconv.Itoa(len(items)), data)) }
	switch list := v.data.(type) {
	case nil:
	case []any:
		for _, item := range list {
			add(item)
		}
	case []map[string]any:
		for _, item := range list {
			add(item)
		}
	case map[string]any:
		v.Errorf("%s: found one table, want an array of them, each under [[%[1]s]]", source.Printable(v.Key))
	default:
		v.Want("an array")
	}
	return items
}

func get[T any](v Value, otherwise T, what string) T {
	x, ok := v.data.(T)
	if ok {
		return x
	}
	if v.Exists() {
		v.Want(what)
	}
	return otherwise
}

// String returns a string.
func (v Value) String(otherwise string) string { return get(v, otherwise, "a text in quotation marks") }

// Block returns the place of the lines of a block of text, whose end may have been cut off.
func (v Value) Block() source.Span {
	at := v.At()
	if text := v.String(""); text != "" || !strings.HasPrefix(at.Text(), "'''\n") { // another program has rewritten it
		return source.Span{File: source.NewFile(at.File.Name+", "+v.Key, text), End: len(text)}
	}
	at.Start += len("'''\n")
	at.End = at.Start + len(strings.TrimRight(at.Text(), "'"))
	return at
}

// Bool returns a Boolean, by default false.
func (v Value) Bool() bool { return get(v, false, "true or false") }

// Int returns an integer that is at least least.
func (v Value) Int(otherwise, least int64) int64 {
	what := fmt.Sprintf("an integer of at least %d", least)
	n := get(v, otherwise, what)
	if n < least && v.Exists() {
		v.Want(what)
		return otherwise
	}
	return n
}
