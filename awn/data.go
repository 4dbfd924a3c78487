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
// A model may give DATA constructors and never use them. Its scenarios and snapshots then
// make sense with texts alone, and where they show that they mean a text, they get one.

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
	if word == "" || m.checked.OnlyTexts {
		return false
	}
	return slices.ContainsFunc(m.checked.Funcs, func(f *check.Func) bool {
		makesData := f.Tag != nil && f.Result.Is(types.Text)
		return makesData && (!f.Presumed || strings.Contains(word, "("))
	})
}

// asScenarioMeans returns a pair of data and destination with the data as a text, if the model would
// run without its constructors and the scenario speaks of that text, as in the property A.last = "done".
func (n *Network) asScenarioMeans(pair value.Value, setup Setup) value.Value {
	if !n.checked.OnlyTexts {
		return pair
	}
	asText := withText(pair)
	quoted := asText.Elems()[0].String()
	if slices.ContainsFunc(setup.Properties, func(g Given) bool { return strings.Contains(g.Text, quoted) }) {
		return asText
	}
	return pair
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
