package graph

import (
	"encoding/json"
	"errors"
	"iter"
	"strings"

	"awndb/awn/source"
)

// A jsonValue is valid JSON that stays in its file, so it knows its place and
// takes no memory, whatever its shape. The zero jsonValue is an absent one.
type jsonValue struct{ source.Span }

const jsonSpace = " \t\n"

// firstJSON checks the object or array with which a text starts.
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
	data := []byte(strings.NewReplacer("Infinity", "10000000", "INFINITE", "10000000").Replace(text.Text()))
	if !json.Valid(data) {
		e, _ := errors.AsType[*json.SyntaxError](json.Unmarshal(data, new(any)))
		return jsonValue{}, at(int(e.Offset)-1).Errorf("not JSON: %s", source.Printable(e.Error()))
	}
	return jsonValue{text}, nil
}

// measure returns the length of the value with which a text starts, and the
// depth at its end. It stops early where that passes the limit.
func measure(text string) (n, depth int) {
	if !strings.ContainsAny(text[:1], `"[{`) {
		return strings.IndexAny(text, ",]}"+jsonSpace), 0
	}
	for quoted := false; n < len(text) && depth <= source.MaxNesting && (n == 0 || quoted || depth > 0); n++ {
		switch c := text[n]; {
		case c == '\\':
			n++
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '[' || c == '{':
			depth++
		case c == ']' || c == '}':
			depth--
		}
	}
	return min(n, len(text)), depth
}

func (v jsonValue) is(bracket string) bool { return strings.HasPrefix(v.Text(), bracket) }

// parts yields the items of an array, or the keys and values of an object in turn.
func (v jsonValue) parts() iter.Seq[jsonValue] {
	return func(yield func(jsonValue) bool) {
		for part := (jsonValue{v.File.At(v.Start + 1)}); ; {
			rest := strings.TrimLeft(v.File.Text[part.End:v.End], ",:"+jsonSpace)
			if len(rest) == 1 {
				return
			}
			n, _ := measure(rest)
			part.Start, part.End = v.End-len(rest), v.End-len(rest)+n
			if !yield(part) {
				return
			}
		}
	}
}

// each calls visit for the items of an array, up to the first error. Other values have none.
func (v jsonValue) each(visit func(jsonValue) error) error {
	if v.is("[") {
		for item := range v.parts() {
			if err := visit(item); err != nil {
				return err
			}
		}
	}
	return nil
}

// fields returns the values that an object has for some keys, in any letter case.
func (v jsonValue) fields(keys ...string) []jsonValue {
	values := make([]jsonValue, len(keys))
	if !v.is("{") {
		return values
	}
	key, isKey := "", false
	for part := range v.parts() {
		isKey = !isKey
		if isKey {
			key, _ = part.scalar()
			continue
		}
		for i := range keys {
			if strings.EqualFold(key, keys[i]) {
				values[i] = part
			}
		}
	}
	return values
}

// field is fields for one key.
func (v jsonValue) field(key string) jsonValue { return v.fields(key)[0] }

// word returns a string or a number, and "" for all else.
func (v jsonValue) word() string {
	if text, ok := v.scalar(); ok {
		return text
	}
	return ""
}

// first returns the first item of an array, if it has one.
func (v jsonValue) first() (item jsonValue) {
	if v.is("[") {
		for item = range v.parts() {
			break
		}
	}
	return item
}

// scalar returns a string, a number as it is written, or "" for null or no value.
func (v jsonValue) scalar() (_ string, ok bool) {
	switch text := v.Text(); {
	case text == "" || text == "null":
		return "", true
	case text[0] != '"':
		return text, !strings.ContainsAny(text[:1], "[{tf")
	case !strings.Contains(text, `\`):
		return text[1 : len(text)-1], true
	default:
		var unescaped string
		err := json.Unmarshal([]byte(text), &unescaped)
		return unescaped, err == nil
	}
}
