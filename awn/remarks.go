package awn

import (
	"slices"
	"strings"

	"awndb/awn/internal/check"
	"awndb/awn/source"
)

// Warnings are about the places at which a model runs, but probably not as its author means it.
type Warnings []*source.Error

// String writes each as an error is written, with the word "warning" before its cause.
func (list Warnings) String() string {
	var texts []string
	for _, w := range list {
		texts = append(texts, w.At.Errorf("warning: %s", w.Cause).Error())
	}
	return strings.Join(texts, "\n")
}

// Warnings returns those of the model, in the order of its text, and then those of its views and properties.
func (m *Model) Warnings() Warnings { return Warnings(m.warnings) }

// Warnings returns those of the model, and then those about the expressions of the scenario.
func (n *Network) Warnings() Warnings { return Warnings(slices.Concat(n.Model.warnings, n.warnings)) }

// Warnings returns those about the text of a query.
func (q *Query) Warnings() Warnings { return Warnings(q.warnings) }

func (m *Model) warn(warnings ...*source.Error) { m.warnings = append(m.warnings, warnings...) }

// Corrections lists the places in the model and the scenario that early releases read otherwise, each
// with how those did. For a model from [CompileAsSaved], that is how this network reads them too.
func (n *Network) Corrections() source.Errors {
	return slices.Concat(n.checked.Corrections, n.corrections)
}

// noteRemarks keeps what there is to say about an expression of the scenario, which stands at a place.
func (n *Network) noteRemarks(q *Query, at source.Span) {
	for _, w := range q.warnings {
		n.warnings.Addf(at, "%s", w.Cause)
	}
	for _, c := range q.corrections {
		n.corrections.Addf(at, "%s", c.Cause)
	}
}

// Presumed lists, type by type, the functions that count as constructors only because they have no definition.
func (m *Model) Presumed() (list source.Errors) {
	var firsts []*check.Func       // of each type
	names := map[string][]string{} // by the name of the type
	for _, f := range m.checked.Funcs {
		if !f.Presumed || len(f.Params) == 0 {
			continue
		}
		made := f.Result.String()
		if names[made] == nil {
			firsts = append(firsts, f)
		}
		names[made] = append(names[made], f.Name)
	}
	for _, f := range firsts {
		made := f.Result.String()
		listed := strings.Join(slices.Compact(names[made]), ", ")
		list = append(list, f.At.Errorf("taken for constructors of %s, for want of a definition: %s", made, listed))
	}
	return list
}

const maxMissing = 1000

// Missing lists what must still be defined before the model can run, and the
// constants whose values it leaves to the scenario.
func (m *Model) Missing() source.Errors {
	missing := m.lacks()
	for _, f := range m.checked.Funcs {
		if f.Role == check.Constant && onlyDeclared(f) {
			missing = append(missing, needsValue(f))
		}
	}
	if len(missing) > maxMissing {
		more := source.Span{}.Errorf("and %d more", len(missing)-maxMissing)
		missing = append(missing[:maxMissing], more)
	}
	return missing
}

// onlyDeclared reports whether the model uses f but does not define it.
func onlyDeclared(f *check.Func) bool { return f.Used && f.Body == nil }

func needsValue(constant *check.Func) *source.Error {
	if constant.Merged != "" {
		return constant.At.Errorf("%s is a number without a value, and no symbol, since %s", constant.Name, constant.Merged)
	}
	return constant.At.Errorf("%s needs a value, here or under [constants] in the scenario", constant.Name)
}

// lacks lists what is missing that no scenario can give.
func (m *Model) lacks() (missing source.Errors) {
	for _, f := range m.checked.Funcs {
		isConstructor := f.Tag != nil
		if f.Role == check.Function && !isConstructor && onlyDeclared(f) {
			missing = append(missing, f.At.Errorf("%s needs a definition", f.Name))
		}
	}
	if m.Compositions == nil {
		const cause = `the model needs a block that names a node's processes, such as "NODE: P(ip) << QUEUE([])"`
		missing = append(missing, source.Span{}.Errorf(cause))
	}
	return missing
}
