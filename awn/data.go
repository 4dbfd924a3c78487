package awn

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn/internal/check"
	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
)

// Data from outside is written as a word, which is a text unless DATA has a constructor of that name.

// parseData reads a constructor of DATA with its arguments, or else a word as a text.
func (n *Network) parseData(s *types.Scanner) (value.Value, error) {
	skipSpaces(s)
	quoted := strings.HasPrefix(s.Rest, `"`)
	trial := *s
	made, err := trial.Value(n.checked.Data)
	endsWord := trial.Rest == "" || trial.Rest[0] == ' '
	if err == nil && made.Kind() == value.DataKind && endsWord {
		*s = trial
		return made, nil
	}
	word := argument(s)
	if quoted || !n.expectsConstructor(word) {
		return value.Text(word), nil
	}
	if err != nil {
		return value.Value{}, fmt.Errorf("this is no plain value of DATA: %w", err)
	}
	var names []string
	for _, c := range n.checked.Data.Cases {
		names = append(names, c.Tag.Name)
	}
	name, _, _ := strings.Cut(word, "(")
	return value.Value{}, fmt.Errorf("found %q, want a constructor of DATA, or a text in quotation marks%s",
		source.Clip(word), source.Suggest(name, slices.Values(names)))
}

// expectsConstructor reports whether a word that is no value of DATA is a mistake rather than a text.
// It is if the model needs constructors of DATA, and either lists them all or the word looks like a call.
func (m *Model) expectsConstructor(word string) bool {
	if word == "" || m.checked.OnlyTexts || m.namesText(word) {
		return false
	}
	return slices.ContainsFunc(m.checked.Funcs, func(f *check.Func) bool {
		makesData := f.Tag != nil && f.Result.Is(types.Text)
		return makesData && (!f.Presumed || strings.Contains(word, "("))
	})
}

// packetOf returns the data and the destination of a scenario's packet. By the earlier rules the data is a text,
// if the model would run without its constructors and some property has that word in quotation marks.
func (n *Network) packetOf(e event, setup Setup) value.Value {
	asText := withText(e.Pick)
	if !n.checked.OnlyTexts || value.Equal(asText, e.Pick) {
		return e.Pick
	}
	quoted := asText.Elems()[0].String()
	if !slices.ContainsFunc(setup.Properties, func(g Given) bool { return strings.Contains(g.Text, quoted) }) {
		return e.Pick
	}
	n.corrections.Addf(e.at, "the data is the text %s, since a property has that in it", quoted)
	if n.earlier {
		return asText
	}
	return e.Pick
}

// warnOfTexts warns of the texts in a property that are spelled like data which the scenario injects as a constructor.
func (n *Network) warnOfTexts(property *check.Expr, place func(*check.Expr) source.Span) {
	walkParts(property, func(e *check.Expr) bool {
		isText := e.Op == check.Quoted && e.Type.Is(types.Text)
		if isText && n.injectsConstructor(e.Name) {
			n.warnings.Addf(place(e), "the text %q never equals the constructor %[1]s, which the scenario injects; drop the quotation marks", e.Name)
		}
		return true
	})
}

// injectsConstructor reports whether a packet of the scenario has data that is written as some text is, and is no text.
func (n *Network) injectsConstructor(text string) bool {
	return slices.ContainsFunc(n.packets, func(e event) bool {
		isConstructor := e.Pick.Elems()[0].Kind() == value.DataKind
		return isConstructor && withText(e.Pick).Elems()[0].Name() == text
	})
}

// withText returns a pair of data and destination as it is read where DATA has no constructors.
func withText(pair value.Value) value.Value {
	data, dest := pair.Elems()[0], pair.Elems()[1]
	if data.Kind() != value.DataKind {
		return pair
	}
	return value.Tuple(value.Text(strings.ReplaceAll(data.String(), " ", "")), dest)
}

// IsData reports whether a value is application data: a text, or made by a constructor of DATA.
func (m *Model) IsData(v value.Value) bool {
	if v.Kind() != value.DataKind {
		return v.Kind() == value.TextKind
	}
	return slices.ContainsFunc(m.checked.Data.Cases, func(c types.Case) bool { return c.Tag == v.Tag() })
}

// namesText reports whether a word is a constant of DATA that stands for the text of its own name.
func (m *Model) namesText(word string) bool {
	f := m.constantNamed(word)
	return f != nil && f.Body != nil && value.Equal(f.Body.Value, value.Text(word))
}
