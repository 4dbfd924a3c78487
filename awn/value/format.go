package value

import (
	"encoding/json"
	"strconv"
	"unicode"
	"unicode/utf8"
)

// String returns v as the model language writes it.
func (v Value) String() string { return string(v.Append(nil)) }

// Append appends the String of v to b.
func (v Value) Append(b []byte) []byte { return v.write(b, noLimit) }

// Brief returns the String of v, cut short after about limit bytes.
func (v Value) Brief(limit int) string {
	b := v.write(nil, limit)
	if len(b) <= limit {
		return string(b)
	}
	for limit > 0 && !utf8.RuneStart(b[limit]) {
		limit--
	}
	return string(b[:limit]) + "…"
}

const noLimit = -1

// write appends the text of v to b. It may stop early once b is longer than limit,
// unless that is negative.
func (v Value) write(b []byte, limit int) []byte {
	brackets := "()"
	switch v.Kind() {
	case Undefined:
		return append(b, "undefined"...)
	case IntKind:
		switch v {
		case Inf:
			return append(b, "∞"...)
		case NegInf:
			return append(b, "-∞"...)
		}
		return strconv.AppendInt(b, v.n, 10)
	case BoolKind:
		return strconv.AppendBool(b, v.IsTrue())
	case AddrKind:
		return append(b, Quote(v.Name())...)
	case TextKind:
		return strconv.AppendQuote(b, v.Name())
	case LazyKind:
		return append(b, "{…}"...)
	case DataKind:
		b = append(b, v.Tag().Name...)
		if len(v.Elems()) == 0 {
			return b
		}
	case ListKind:
		brackets = "[]"
	case SetKind:
		brackets = "{}"
	}
	b = append(b, brackets[0])
	for i, e := range v.Parts() {
		if limit >= 0 && len(b) > limit {
			return b
		}
		if i > 0 {
			b = append(b, ", "...)
		}
		b = e.write(b, limit)
	}
	return append(b, brackets[1])
}

// Quote returns a node's name, in quotation marks unless it is a plain word.
func Quote(name string) string {
	for i, r := range name {
		if unicode.IsLetter(r) {
			continue
		}
		mayFollow := r == '_' || unicode.IsDigit(r)
		if i == 0 || !mayFollow {
			return strconv.Quote(name)
		}
	}
	return name
}

// Key returns the leading addresses of a tuple, by which people tell the rows
// of a table apart. Any other value is its own key.
func (v Value) Key() Value {
	if v.Kind() != TupleKind {
		return v
	}
	elems := v.Elems()
	n := 0
	for n < len(elems) && elems[n].Kind() == AddrKind {
		n++
	}
	switch n {
	case 0:
		return v
	case 1:
		return elems[0]
	}
	return Tuple(elems[:n]...)
}

// Keys returns the set of the keys of a set's members, if those tell them apart
// and the members are wide tuples. Otherwise it returns v.
func (v Value) Keys() Value {
	if v.Kind() != SetKind {
		return v
	}
	const narrow = 4 // the weight of a tuple of three scalars
	keys := v.Members()
	for i, row := range keys {
		keys[i] = row.Key()
		if row.Weight() <= narrow {
			return v
		}
	}
	if set := Set(keys...); set.Len() == len(keys) {
		return set
	}
	return v
}

// MarshalJSON writes numbers and Booleans as such, ±∞, addresses and constants
// as strings, a constructor as {"NAME": [arguments]}, and the rest as arrays.
func (v Value) MarshalJSON() ([]byte, error) { return v.appendJSON(nil), nil }

func (v Value) appendJSON(b []byte) []byte {
	quote := func(s string) []byte {
		text, _ := json.Marshal(s) // a string cannot fail
		return append(b, text...)
	}
	switch v.Kind() {
	case Undefined, LazyKind:
		return append(b, "null"...)
	case IntKind, BoolKind:
		switch v {
		case Inf:
			return quote("inf")
		case NegInf:
			return quote("-inf")
		}
		return v.Append(b)
	case AddrKind, TextKind:
		return quote(v.Name())
	case DataKind:
		if len(v.Elems()) == 0 {
			return quote(v.Tag().Name)
		}
		b = append(b, '{')
		b = append(quote(v.Tag().Name), ':')
		b = List(v.Elems()...).appendJSON(b)
		return append(b, '}')
	}
	b = append(b, '[')
	for i, e := range v.Parts() {
		if i > 0 {
			b = append(b, ',')
		}
		b = e.appendJSON(b)
	}
	return append(b, ']')
}
