package check

import (
	"fmt"
	"strings"

	"awndb/awn/source"
	"awndb/awn/types"
)

// A member of IP +-> TIME x Pow(IP) is a pair (a, (t, s)), though papers often write (a, t, s).

// nestingAdvice says how to write a tuple that keeps two types apart only by lacking inner parentheses, or returns "".
func (c *checker) nestingAdvice(at source.Span, a, b *types.Type) string {
	defer c.descend(at)()
	a, b = a.Actual(), b.Actual()
	switch {
	case a == b || a.Kind != b.Kind:
		return ""
	case len(a.Elems) > len(b.Elems):
		return c.howToNest(c.tuples[a], b)
	case len(a.Elems) < len(b.Elems):
		return c.howToNest(c.tuples[b], a)
	}
	for i := range a.Elems {
		if advice := c.nestingAdvice(at, a.Elems[i], b.Elems[i]); advice != "" {
			return advice
		}
	}
	return ""
}

// howToNest writes a flat tuple, which may be nil, with the parentheses of a type. It returns "" if their parts do not pair up.
func (c *checker) howToNest(flat *Expr, nested *types.Type) string {
	if flat == nil {
		return ""
	}
	var groups []string
	left := flat.Args
	for _, part := range nested.Elems {
		size := 1
		if part.Is(types.Tuple) && len(left) > 0 && !left[0].Type.Is(types.Tuple) {
			size = len(part.Actual().Elems)
		}
		if size > len(left) {
			return ""
		}
		groups = append(groups, parenthesised(phrases(left[:size])))
		left = left[size:]
	}
	if len(left) > 0 {
		return ""
	}
	return fmt.Sprintf("%s has %d parts, but %s has %d; write %s",
		parenthesised(phrases(flat.Args)), len(flat.Args), nested, len(nested.Elems), parenthesised(groups))
}

func phrases(list []*Expr) (texts []string) {
	for _, e := range list {
		texts = append(texts, source.Clip(e.At.Phrase()))
	}
	return texts
}

// parenthesised writes the tuple of several texts, or the only one.
func parenthesised(texts []string) string {
	if len(texts) == 1 {
		return texts[0]
	}
	return "(" + strings.Join(texts, ", ") + ")"
}
