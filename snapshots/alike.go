package snapshots

import (
	"slices"

	"awndb/awn"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A value's hash goes by the places of constructors in their types, not by their names, and is the same
// for 0 and the first node. So hashes can compare the values of two models only if those have one type.

// A sharedVar is a variable of both the saved model and the edited one.
type sharedVar struct {
	saved, edited *awn.Var
	sameType      bool
	lastAlike     map[awn.Home][2]value.Value // otherwise, the values that need no comparing again
}

func sharedVars(saved, edited *awn.Model) (shared []*sharedVar) {
	for _, v := range saved.Vars {
		if same := edited.Var(v.Name); same != nil {
			shared = append(shared, &sharedVar{
				saved:     v,
				edited:    same,
				sameType:  sameType(v.Type, same.Type, map[[2]*types.Type]bool{}),
				lastAlike: map[awn.Home][2]value.Value{},
			})
		}
	}
	return shared
}

// sameType reports whether types of two models have the same shape and constructors, in the same order.
func sameType(a, b *types.Type, seen map[[2]*types.Type]bool) bool {
	a, b = a.Actual(), b.Actual()
	if seen[[2]*types.Type{a, b}] { // they are recursive, or have come up before
		return true
	}
	seen[[2]*types.Type{a, b}] = true
	same := func(a, b *types.Type) bool { return sameType(a, b, seen) }
	sameCase := func(a, b types.Case) bool { return a.Tag.Name == b.Tag.Name && slices.EqualFunc(a.Args, b.Args, same) }
	return a.Kind == b.Kind && slices.EqualFunc(a.Elems, b.Elems, same) && slices.EqualFunc(a.Cases, b.Cases, sameCase)
}

// alike reports whether the variable means the same in a process of each model, or has no value in one.
func (v *sharedVar) alike(home awn.Home, was, is value.Value) bool {
	if !was.Defined() || !is.Defined() {
		return true
	}
	if v.sameType {
		return was.Hash() == is.Hash()
	}
	both := [2]value.Value{was, is}
	if v.lastAlike[home] != both && meaning(was) != meaning(is) {
		return false
	}
	v.lastAlike[home] = both
	return true
}

// meaning is a hash that goes by kinds and names, and not by the order of a set's members.
func meaning(v value.Value) uint64 {
	h := uint64(v.Kind())
	switch v.Kind() {
	case value.SetKind:
		for member := range v.All() {
			h += value.Mix(0, meaning(member))
		}
		return h
	case value.DataKind:
		h = value.Text(v.Tag().Name).Hash()
	case value.TupleKind, value.ListKind:
	default:
		return value.Mix(h, v.Hash())
	}
	for _, part := range v.Elems() {
		h = value.Mix(h, meaning(part))
	}
	return h
}
