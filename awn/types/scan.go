package types

import (
	"fmt"
	"strconv"
	"strings"

	"awndb/awn/source"
	"awndb/awn/value"
)

// A Scanner reads values as [value.Value.String] writes them.
type Scanner struct {
	Rest string                                 // the text not read yet
	Addr func(name string) (value.Value, error) // finds a node

	tried map[attempt]outcome // see overloaded
}

// Skip reads past prefix, if that comes next, and reports whether it did.
func (s *Scanner) Skip(prefix string) (ok bool) {
	s.Rest, ok = strings.CutPrefix(strings.TrimLeft(s.Rest, " "), prefix)
	return ok
}

// Word reads a quoted text, or else up to the next space, comma or bracket.
func (s *Scanner) Word() string {
	s.Rest = strings.TrimLeft(s.Rest, " ")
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
	s.tried = nil
	return s.value(t, 0)
}

func (s *Scanner) value(t *Type, depth int) (value.Value, error) {
	if depth > value.MaxDepth {
		return value.Value{}, value.ErrTooDeep
	}
	t = t.Actual()
	switch t.Kind {
	case Tuple:
		elems, err := s.fields(t.Elems, depth)
		return value.Tuple(elems...), err
	case List:
		elems, err := s.members("[", "]", t.Elems[0], depth)
		return value.List(elems...), err
	case Set:
		elems, err := s.members("{", "}", t.Elems[0], depth)
		return value.Set(elems...), err
	}
	quoted := strings.HasPrefix(strings.TrimLeft(s.Rest, " "), `"`)
	word := s.Word()
	cases := t.casesCalled(word)
	switch t.Kind {
	case Addr:
		return s.Addr(word)
	case Text:
		if quoted || cases == nil {
			return value.Text(word), nil
		}
		return s.overloaded(cases, depth)
	case Bool:
		if word == "true" || word == "false" {
			return value.Bool(word == "true"), nil
		}
	case Int:
		switch n, err := strconv.ParseInt(word, 10, 64); {
		case err == nil:
			return value.Int(n), nil
		case word == "∞" || word == "inf" || word == "infinity":
			return value.Inf, nil
		case word == "-∞" || word == "-inf" || word == "-infinity":
			return value.NegInf, nil
		}
	case Data:
		if cases != nil {
			return s.overloaded(cases, depth)
		}
	}
	return value.Value{}, fmt.Errorf("found %q, want a value of type %s", source.Clip(word), t)
}

func (t *Type) casesCalled(name string) (cases []Case) {
	for _, c := range t.Cases {
		if c.Tag.Name == name {
			cases = append(cases, c)
		}
	}
	return cases
}

// An attempt is the reading of a constructor's arguments, with so many bytes of the text left.
type attempt struct {
	tag  *value.Tag
	left int
}

// An outcome is what an attempt has given.
type outcome struct {
	v    value.Value
	rest string
	err  error
}

// overloaded is data for the constructors of one name: it takes the one that reads furthest. It remembers
// what it has tried, or values that nest would be read again for each way of reading those around them.
func (s *Scanner) overloaded(cases []Case, depth int) (value.Value, error) {
	if len(cases) == 1 {
		return s.data(cases[0], depth)
	}
	if s.tried == nil {
		s.tried = map[attempt]outcome{}
	}
	start := s.Rest
	key := attempt{cases[0].Tag, len(start)}
	best, known := s.tried[key]
	if !known {
		for i, c := range cases {
			s.Rest = start
			v, err := s.data(c, depth)
			readsMore := err == nil && (best.err != nil || len(s.Rest) < len(best.rest))
			if i == 0 || readsMore {
				best = outcome{v, s.Rest, err}
			}
		}
		s.tried[key] = best
	}
	s.Rest = best.rest
	return best.v, best.err
}

// data reads what follows the name of a constructor: its arguments, if it takes any.
func (s *Scanner) data(c Case, depth int) (value.Value, error) {
	if len(c.Args) == 0 {
		return value.Data(c.Tag), nil
	}
	args, err := s.fields(c.Args, depth)
	return value.Data(c.Tag, args...), err
}

// fields reads one value of each type, between parentheses: (1, A).
func (s *Scanner) fields(of []*Type, depth int) (elems []value.Value, err error) {
	if !s.Skip("(") {
		return nil, s.missing("(")
	}
	for _, t := range of {
		elems, err = s.appendNext(elems, t, depth)
		if err != nil {
			return nil, err
		}
	}
	if !s.Skip(")") {
		return nil, s.missing(")")
	}
	return elems, nil
}

// members reads any number of values of one type, between brackets: [1, 2, 3].
func (s *Scanner) members(opening, closing string, of *Type, depth int) (elems []value.Value, err error) {
	if !s.Skip(opening) {
		return nil, s.missing(opening)
	}
	for !s.Skip(closing) {
		elems, err = s.appendNext(elems, of, depth)
		if err != nil {
			return nil, err
		}
	}
	return elems, nil
}

// appendNext reads one more element, after a comma unless it is the first.
func (s *Scanner) appendNext(elems []value.Value, t *Type, depth int) ([]value.Value, error) {
	if len(elems) > 0 && !s.Skip(",") {
		return nil, s.missing(",")
	}
	v, err := s.value(t, depth+1)
	if err != nil {
		return nil, err
	}
	return append(elems, v), nil
}

// missing returns the error for a text that should have come next.
func (s *Scanner) missing(text string) error {
	return fmt.Errorf("found %q, want %q", source.Clip(s.Rest), text)
}
