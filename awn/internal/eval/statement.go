package eval

import (
	"fmt"
	"unicode/utf8"

	"awndb/awn/internal/check"
	"awndb/awn/internal/gist"
	"awndb/awn/value"
)

// stated returns the reason that only says what value e has, under a name.
func (in *inspector) stated(name string, e *check.Expr) Reason {
	v := in.eval(e)
	if !v.Defined() {
		return Reason{Text: name, Plain: true, At: written(e), Facts: []string{in.undefined(e)}}
	}
	r := Statement(Shown{name, v, e.Type})
	r.At = written(e)
	return r
}

// Statement returns the reason that says "name = value", with a long value in short.
func Statement(s Shown) Reason {
	const shortName = 40 // letters; after a longer one, the value gets a line of its own
	shown := briefly(s)
	r := Reason{Text: s.Name, Plain: true}
	if s.Value.Kind() != value.LazyKind {
		r.Values = []Shown{s}
	}
	if shown == s.Name || spells(s.Name, s.Value) {
		return r
	}
	if utf8.RuneCountInString(s.Name) > shortName {
		r.Facts = []string{"= " + shown}
	} else {
		r.Text += " = " + shown
	}
	return r
}

// spells reports whether a text is a value written out. It does not write out one that is too heavy for that.
func spells(text string, v value.Value) bool { return v.Weight() <= len(text) && v.String() == text }

// briefly is showTyped, but writes a collection with the names of its fields if that is short, and otherwise by its gist.
func briefly(s Shown) string {
	const longest = 170
	if kind := s.Value.Kind(); kind != value.SetKind && kind != value.ListKind {
		return showTyped(s.Value, s.Type)
	}
	if s.Value.Weight() > longest {
		return gist.Of(s.Value)
	}
	if named := gist.Named(s.Value, s.Type); len(named) <= longest {
		return named
	}
	return gist.Of(s.Value)
}

// origin returns what to add to a statement that gives e a name, such as ", from oip(msg)".
func origin(name string, e *check.Expr, statement Reason) string {
	if len(e.Args) == 0 || statement.Facts != nil || name == text(e) {
		return ""
	}
	return ", from " + text(e)
}

// plainly returns a reason that is only a remark.
func plainly(format string, args ...any) Reason {
	return Reason{Text: fmt.Sprintf(format, args...), Plain: true}
}
