package types

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"awndb/awn/source"
	"awndb/awn/value"
)

// A Scanner reads values as [value.Value.String] writes them.
type Scanner struct {
	Rest string                                 // the text not read yet
	Addr func(name string) (value.Value, error) // finds a node
}

// Skip reads past prefix, if that comes next, and reports whether it did.
func (s *Scanner) Skip(prefix string) (ok bool) {
	s.Rest, ok = strings.CutPrefix(strings.TrimLeft(s.Rest, " "), prefix)
	return ok
}

// Word reads a quoted text, or else up to the next space, comma or bracket.
func (s *Scanner) Word() string {
	s.Skip("")
	if strings.HasPrefix(s.Rest, `"`) {
		if quoted, err := strconv.QuotedPrefix(s.Rest); err == nil {
			s.Rest = s.Rest[len(quoted):]
			word, _ := strconv.Unquote(quoted) // QuotedPrefix has checked it
			return word
		}
	}
	end := strings.IndexAny(s.Rest, " ,()[]{}")
	if end < 0 {
		end = len(s.Rest)
	}
	word := s.Rest[:end]
	s.Rest = s.Rest[end:]
	return word
}

// Value reads a value of type t.
func (s *Scanner) Value(t *Type) (v value.Value, err error) {
	defer func() {
		r := recover()
		if refusal, ok := r.(value.Error); ok {
			err = refusal
		} else if r != nil {
			panic(r)
		}
	}()
	return s.value(t, 0)
}

func (s *Scanner) value(t *Type, depth int) (value.Value, error) {
	if depth > value.MaxDepth {
		return value.Value{}, value.ErrTooDeep
	}
	t = t.Actual()
	switch t.Kind {
	case Tuple:
		elems, err := s.elems("()", t.Elems, depth)
		return value.Tuple(elems...), err
	case List:
		elems, err := s.elems("[]", t.Elems, depth)
		return value.List(elems...), err
	case Set:
		elems, err := s.elems("{}", t.Elems, depth)
		return value.Set(elems...), err
	}
	word := s.Word()
	switch t.Kind {
	case Addr:
		return s.Addr(word)
	case Text:
		return value.Text(word), nil
	case Bool:
		if word == "true" || word == "false" {
			return value.Bool(word == "true"), nil
		}
	case Int:
		switch n, err := strconv.ParseInt(word, 10, 64); {
		case err == nil:
			return value.Int(n), nil
		case word == "∞" || word == "inf":
			return value.Inf, nil
		case word == "-∞" || word == "-inf":
			return value.NegInf, nil
		}
	case Data:
		i := slices.IndexFunc(t.Cases, func(c Case) bool { return c.Tag.Name == word })
		if i >= 0 && len(t.Cases[i].Args) == 0 {
			return value.Data(t.Cases[i].Tag), nil
		}
		if i >= 0 {
			args, err := s.elems("()", t.Cases[i].Args, depth)
			return value.Data(t.Cases[i].Tag, args...), err
		}
	}
	return value.Value{}, fmt.Errorf("found %q, want a value of type %s", source.Clip(word), t)
}

// elems reads one value for each type between parentheses, or any number of
// one type between other brackets.
func (s *Scanner) elems(brackets string, of []*Type, depth int) (elems []value.Value, err error) {
	want := func(text string) error { return fmt.Errorf("found %q, want %q", source.Clip(s.Rest), text) }
	if !s.Skip(brackets[:1]) {
		return nil, want(brackets[:1])
	}
	fixed := brackets == "()"
	for fixed && len(elems) < len(of) || !fixed && !s.Skip(brackets[1:]) {
		if len(elems) > 0 && !s.Skip(",") {
			return nil, want(",")
		}
		v, err := s.value(of[len(elems)%len(of)], depth+1)
		if err != nil {
			return nil, err
		}
		elems = append(elems, v)
	}
	if fixed && !s.Skip(")") {
		return nil, want(")")
	}
	return elems, nil
}
