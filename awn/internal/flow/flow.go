// Package flow describes where the values that a step produces have come from: its dynamic data flow.
//
// A [Flow] relates one value, part by part, to the places from before the step. To follow a value back
// through a run, take the flow of its place in each step, the latest first, and go on with the places that
// it names. To follow one forwards, look for its place among the flows of all that the step sets.
//
// Only data counts. A value that merely decides a guard or an if has not flowed into what comes of that.
package flow

import (
	"cmp"
	"slices"

	"awndb/awn/value"
)

// A Place is a part of a variable, or of a message that a process receives or is sending.
type Place struct {
	Slot int   // of the variable, or Received or Sending
	Path []int // from the whole inwards, by the positions in value.Value.Parts
}

// The slots that are no variables.
const (
	Received = -1 - iota // what the process receives in the step
	Sending              // what it has begun to transmit
)

// Part returns the place of the ith part of what is at p.
func (p Place) Part(i int) Place { return Place{p.Slot, append(slices.Clip(p.Path), i)} }

// Equal reports whether two places are the same.
func (p Place) Equal(q Place) bool { return p.Slot == q.Slot && slices.Equal(p.Path, q.Path) }

// A Kind says how a value has come about.
type Kind uint8

// The kinds.
const (
	Fresh    Kind = iota // no value has flowed into it
	Copied               // it is what was at From
	Built                // its Inputs are its parts
	Computed             // it has been worked out from its Inputs
	Either               // it is any one of its Inputs, which are equal: a set has merged them, or several fit a pattern
)

// A Flow is a value, with how it has come about.
type Flow struct {
	Value  value.Value
	Kind   Kind
	From   Place
	Inputs []*Flow

	parts []*Flow // see Parts
}

// New returns the flow of a value that comes from nowhere.
func New(v value.Value) *Flow { return &Flow{Value: v} }

// Copy returns the flow of the value at a place.
func Copy(v value.Value, from Place) *Flow { return &Flow{Value: v, Kind: Copied, From: from} }

// Build returns the flow of a value that has some parts, in their order.
func Build(v value.Value, parts ...*Flow) *Flow { return &Flow{Value: v, Kind: Built, Inputs: parts} }

// Compute returns the flow of a value that has been worked out from others.
func Compute(v value.Value, operands ...*Flow) *Flow {
	return &Flow{Value: v, Kind: Computed, Inputs: operands}
}

// OneOf returns the flow of a value that is any of some equal ones. It leaves out those that are nil, and is nil if all are.
func OneOf(candidates ...*Flow) *Flow {
	var alternatives []*Flow
	for _, candidate := range candidates {
		if candidate != nil {
			alternatives = append(alternatives, candidate.Alternatives()...)
		}
	}
	switch len(alternatives) {
	case 0:
		return nil
	case 1:
		return alternatives[0]
	}
	return &Flow{Value: alternatives[0].Value, Kind: Either, Inputs: alternatives}
}

// Set returns the flow of a set whose members are among some candidates.
func Set(set value.Value, candidates ...*Flow) *Flow {
	candidates = slices.DeleteFunc(slices.Clone(candidates), func(f *Flow) bool { return !f.hasPlainValue() })
	slices.SortStableFunc(candidates, func(a, b *Flow) int { return value.Compare(a.Value, b.Value) })
	var members []*Flow
	for member := range set.All() {
		first, _ := search(candidates, member)
		end := first
		for end < len(candidates) && value.Equal(candidates[end].Value, member) {
			end++
		}
		members = append(members, cmp.Or(OneOf(candidates[first:end]...), New(member)))
	}
	return Build(set, members...)
}

func (f *Flow) hasPlainValue() bool { return f.Value.Defined() && f.Value.Kind() != value.LazyKind }

// search finds the first of some sorted flows that has a value.
func search(sorted []*Flow, v value.Value) (int, bool) {
	return slices.BinarySearchFunc(sorted, v, func(f *Flow, v value.Value) int { return value.Compare(f.Value, v) })
}

// Alternatives returns the flows of which f is one: mostly f alone.
func (f *Flow) Alternatives() []*Flow {
	if f.Kind == Either {
		return f.Inputs
	}
	return []*Flow{f}
}

// Parts returns the flows of the value's parts. A lazy set has none.
func (f *Flow) Parts() []*Flow {
	if f.Kind == Built {
		return f.Inputs
	}
	if f.parts == nil {
		for i, part := range f.Value.Parts() {
			f.parts = append(f.parts, f.newPart(i, part))
		}
	}
	return f.parts
}

func (f *Flow) newPart(i int, part value.Value) *Flow {
	switch f.Kind {
	case Copied:
		return Copy(part, f.From.Part(i))
	case Computed:
		return Compute(part, f.Inputs...)
	case Either:
		var parts []*Flow
		for _, alternative := range f.Inputs {
			parts = append(parts, alternative.Parts()[i])
		}
		return OneOf(parts...)
	}
	return New(part)
}

// At returns the flow of the part to which a path leads.
func (f *Flow) At(path []int) *Flow {
	for _, i := range path {
		f = f.Parts()[i]
	}
	return f
}

// Member returns the flow of a member of a set.
func (f *Flow) Member(x value.Value) *Flow {
	if i, found := search(f.Parts(), x); found {
		return f.Parts()[i]
	}
	return New(x)
}

// HasSource reports whether the value at some place has flowed into f.
func (f *Flow) HasSource() bool {
	seen := map[*Flow]bool{} // flows share their inputs
	var hasSource func(f *Flow) bool
	hasSource = func(f *Flow) bool {
		if seen[f] {
			return false
		}
		seen[f] = true
		return f.Kind == Copied || slices.ContainsFunc(f.Inputs, hasSource)
	}
	return hasSource(f)
}

// An Effect is what one step does to one process.
type Effect struct {
	Sets []Binding // in their order; a later one replaces an earlier
	Sent *Flow     // what it sends or begins to transmit, or nil
}

// A Binding gives the variable in a slot a value.
type Binding struct {
	Slot int
	*Flow
}

// To returns the flow of what is at a place after the step, or nil if the step leaves that alone.
func (e Effect) To(p Place) *Flow {
	if p.Slot == Sending && e.Sent != nil {
		return e.Sent.At(p.Path)
	}
	for _, b := range slices.Backward(e.Sets) {
		if b.Slot == p.Slot {
			return b.At(p.Path)
		}
	}
	return nil
}
