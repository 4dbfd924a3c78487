// Package document reads TOML strictly. Every value knows its place in the
// file, keys may be in any letter case, and no key goes unnoticed.
//
// A getter that finds the wrong thing records an error and returns its default,
// so that a caller reads on and asks [Value.Err] at the end.
package document

import (
	"fmt"
	"strconv"
	"strings"

	"awndb/awn/source"
)

// A document is what all the values of one file share.
type document struct {
	places map[string]place  // by path
	homes  map[string]string // see Value.Belongs
	errs   source.Errors
}

// A Value is a part of a document. It may be absent.
type Value struct {
	Key string // as written

	doc  *document
	path string // see separator
	data any    // as the decoder gives it
	at   source.Span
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

// child returns a value within v. step is what it adds to the path: its key
// in a table, or its index in an array, whose items go by the array's key.
func (v Value) child(key, step string, data any) Value {
	c := Value{Key: key, doc: v.doc, path: v.path + separator + step, data: data, at: v.at}
	if p, ok := v.doc.places[c.path]; ok && c.Exists() {
		c.at = p.value
	}
	return c
}

// IsList reports whether the value is an array.
func (v Value) IsList() bool {
	_, ok := v.data.([]any)
	return ok
}

// List returns the values of an array.
func (v Value) List() (items []Value) {
	add := func(data any) {
		index := strconv.Itoa(len(items))
		items = append(items, v.child(v.Key, index, data))
	}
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

// get returns the value if it is a T, and else the default. what describes a T, for the error.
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
	decoded := v.String("")
	lifted := decoded == "" && strings.HasPrefix(at.Text(), blockOpening)
	if !lifted { // another program has rewritten it, so its lines are not in the file as they are
		file := source.NewFile(at.File.Name+", "+v.Key, decoded)
		return source.Span{File: file, End: len(decoded)}
	}
	at.Start += len(blockOpening)
	lines := strings.TrimRight(at.Text(), "'")
	at.End = at.Start + len(lines)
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
