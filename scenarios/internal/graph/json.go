package graph

import (
	"encoding/json"
	"errors"
	"iter"
	"slices"
	"strings"

	"awndb/awn/source"
)

// A jsonValue is valid JSON that stays in its file, so it knows its place and
// takes no memory, whatever its shape. The zero jsonValue is an absent one.
type jsonValue struct{ source.Span }

const jsonSpace = " \t\n"

// firstJSON returns the object or array with which a text starts, if that is valid.
func firstJSON(text source.Span) (jsonValue, error) {
	at := func(offset int) source.Span { return text.File.At(text.Start + offset) }
	n, depth := measure(text.Text())
	text.End = text.Start + n
	if depth > source.MaxNesting {
		return jsonValue{}, at(n-1).Errorf("nested deeper than the limit of %d", source.MaxNesting)
	}
	if i := source.Garbled(text.Text()); i >= 0 {
		return jsonValue{}, at(i).Errorf(source.NotUnicode)
	}
	// Some programs leave these words without quotation marks. A number of the same length keeps the offsets.
	bareWords := strings.NewReplacer("Infinity", "10000000", "INFINITE", "10000000")
	data := []byte(bareWords.Replace(text.Text()))
	if !json.Valid(data) {
		err := json.Unmarshal(data, new(any)) // unlike Valid, it tells where the mistake is
		e, _ := errors.AsType[*json.SyntaxError](err)
		return jsonValue{}, at(int(e.Offset)-1).Errorf("not JSON: %s", source.Printable(e.Error()))
	}
	return jsonValue{text}, nil
}

// measure returns the length of the value with which a text starts, and how many brackets
// are open at its end. It stops early where they are more than the limit on nesting.
func measure(text string) (n, depth int) {
	if !strings.ContainsAny(text[:1], `"[{`) { // a number, or a word such as null
		return strings.IndexAny(text, ",]}"+jsonSpace), 0
	}
	quoted := false
	for n < len(text) {
		switch c := text[n]; {
		case c == '\\':
			n++ // pass the escaped byte too
		case c == '"':
			quoted = !quoted
		case quoted: // brackets in a string do not count
		case c == '[' || c == '{':
			depth++
		case c == ']' || c == '}':
			depth--
		}
		n++
		complete := !quoted && depth == 0
		if complete || depth > source.MaxNesting {
			break
		}
	}
	return min(n, len(text)), depth
}

func (v jsonValue) exists() bool   { return v.File != nil }
func (v jsonValue) isArray() bool  { return strings.HasPrefix(v.Text(), "[") }
func (v jsonValue) isObject() bool { return strings.HasPrefix(v.Text(), "{") }

// parts yields the items of an array, or the keys and values of an object in turn.
func (v jsonValue) parts() iter.Seq[jsonValue] {
	return func(yield func(jsonValue) bool) {
		pos := v.Start + 1 // past the opening bracket
		for {
			rest := strings.TrimLeft(v.File.Text[pos:v.End], ",:"+jsonSpace)
			if len(rest) == 1 { // the closing bracket
				return
			}
			start := v.End - len(rest)
			length, _ := measure(rest)
			pos = start + length
			if !yield(jsonValue{source.Span{File: v.File, Start: start, End: pos}}) {
				return
			}
		}
	}
}

// items yields the items of an array. Other values have none.
func (v jsonValue) items() iter.Seq[jsonValue] {
	if !v.isArray() {
		return func(func(jsonValue) bool) {}
	}
	return v.parts()
}

// each calls visit for the items of an array, up to the first error.
func (v jsonValue) each(visit func(jsonValue) error) error {
	for item := range v.items() {
		if err := visit(item); err != nil {
			return err
		}
	}
	return nil
}

// jsonFields are the values that an object has for some keys.
type jsonFields struct {
	keys   []string
	values []jsonValue
}

// get returns the value of a key, which must be one of those that were asked for.
func (f jsonFields) get(key string) jsonValue { return f.values[slices.Index(f.keys, key)] }

// fields finds some keys, in any letter case, in one pass over an object. Other values have none of them.
func (v jsonValue) fields(keys ...string) jsonFields {
	f := jsonFields{keys, make([]jsonValue, len(keys))}
	if !v.isObject() {
		return f
	}
	var key string
	atKey := true
	for part := range v.parts() {
		if atKey {
			key, _ = part.scalar()
			atKey = false
			continue
		}
		for i := range keys {
			if strings.EqualFold(key, keys[i]) {
				f.values[i] = part
			}
		}
		atKey = true
	}
	return f
}

// field is fields for one key.
func (v jsonValue) field(key string) jsonValue { return v.fields(key).get(key) }

// word returns a string or a number, and "" for all else.
func (v jsonValue) word() string {
	if text, ok := v.scalar(); ok {
		return text
	}
	return ""
}

// first returns the first item of an array, if it has one.
func (v jsonValue) first() jsonValue {
	for item := range v.items() {
		return item
	}
	return jsonValue{}
}

// scalar returns a string, a number as it is written, or "" for null or no value.
// For an array, an object, true or false, ok is false.
func (v jsonValue) scalar() (_ string, ok bool) {
	switch text := v.Text(); {
	case text == "" || text == "null":
		return "", true
	case text[0] != '"':
		isNumber := !strings.ContainsAny(text[:1], "[{tf")
		return text, isNumber
	case !strings.Contains(text, `\`):
		return text[1 : len(text)-1], true
	default:
		var unescaped string
		err := json.Unmarshal([]byte(text), &unescaped)
		return unescaped, err == nil
	}
}
