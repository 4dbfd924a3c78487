package snapshots

import (
	"cmp"
	"slices"

	"awndb/awn"
	"awndb/awn/types"
	"awndb/awn/value"
)

// value.Equal goes by the places of constructors in their types, not by their names.
// So it can compare the values of two models only if those have one type.

// A sharedVar is a variable of both the saved model and the edited one.
type sharedVar struct {
	saved, edited *awn.Var
	sameType      bool
	lastAlike     [][]valuePair // by node and process, the last values that were found alike

	wasChange, isChange value.Change // room for stillAlike
}

func sharedVars(saved, edited *awn.Network) (shared []*sharedVar) {
	for _, v := range saved.Vars {
		if same := edited.Var(v.Name); same != nil {
			shared = append(shared, &sharedVar{
				saved:     v,
				edited:    same,
				sameType:  sameType(v.Type, same.Type, map[[2]*types.Type]bool{}),
				lastAlike: make([][]valuePair, len(edited.Nodes)),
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
	if !was.Defined() || !is.Defined() || was == is {
		return true
	}
	for len(v.lastAlike[home.Node]) <= home.Proc {
		v.lastAlike[home.Node] = append(v.lastAlike[home.Node], valuePair{})
	}
	last, now := &v.lastAlike[home.Node][home.Proc], valuePair{was, is}
	if now != *last && !v.stillAlike(*last, now) {
		return false
	}
	*last = now
	return true
}

// stillAlike compares two values, given two earlier ones that were alike. Of large sets it compares only what has changed.
func (v *sharedVar) stillAlike(last, now valuePair) bool {
	const small = 100 // the weight up to which comparing all is quicker
	if !last.bothSets() || !now.bothSets() || now.was.Weight() <= small {
		return v.same(now.was, now.is)
	}
	was, is := &v.wasChange, &v.isChange
	was.Compare(last.was, now.was, value.MaxWeight)
	is.Compare(last.is, now.is, value.MaxWeight)
	if v.sameType { // then the members are in one order
		return slices.EqualFunc(was.Came, is.Came, value.Equal) && slices.EqualFunc(was.Gone, is.Gone, value.Equal)
	}
	return compareMembers(was.Came, is.Came) == 0 && compareMembers(was.Gone, is.Gone) == 0
}

func (v *sharedVar) same(was, is value.Value) bool {
	if v.sameType {
		return value.Equal(was, is)
	}
	return compareByNames(was, is) == 0
}

// A valuePair has the values of a variable in the saved model and in the edited one.
type valuePair struct{ was, is value.Value }

func (p valuePair) bothSets() bool {
	return p.was.Kind() == value.SetKind && p.is.Kind() == value.SetKind
}

// compareByNames orders values of any types: by their kinds, and constructors by their names rather than their places.
func compareByNames(a, b value.Value) int {
	if a.Kind() != b.Kind() {
		return cmp.Compare(a.Kind(), b.Kind())
	}
	switch a.Kind() {
	case value.SetKind:
		return compareMembers(a.Members(), b.Members())
	case value.DataKind:
		return cmp.Or(cmp.Compare(a.Tag().Name, b.Tag().Name), slices.CompareFunc(a.Elems(), b.Elems(), compareByNames))
	case value.TupleKind, value.ListKind:
		return slices.CompareFunc(a.Elems(), b.Elems(), compareByNames)
	}
	return value.Compare(a, b)
}

// compareMembers is compareByNames for the members of two sets, which it reorders.
func compareMembers(a, b []value.Value) int {
	slices.SortFunc(a, compareByNames)
	slices.SortFunc(b, compareByNames)
	return slices.CompareFunc(a, b, compareByNames)
}
