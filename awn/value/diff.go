package value

// Diff returns the members that a set has gained and lost since old. It walks both
// in order and steps over each subtree that they share, so it is quick where they
// are versions of one set.
func (v Value) Diff(old Value) (came, gone Value) { return v.SmallDiff(old, MaxWeight) }

// SmallDiff is Diff, but gives up and returns undefined once more than most members differ.
func (v Value) SmallDiff(old Value, most int) (came, gone Value) {
	// With this much room, the usual call allocates only its results.
	var stacks [2][48]ahead
	var members [2][8]Value
	gained, lost := members[0][:0], members[1][:0]

	now := walk(stacks[0][:0]).push(v.root("Diff"))
	then := walk(stacks[1][:0]).push(old.root("Diff"))
	for len(now) > 0 || len(then) > 0 {
		if len(gained)+len(lost) > most {
			return Value{}, Value{}
		}
		a, b := now.next(), then.next()
		switch {
		case a == b: // shared
			now, then = now.pop(), then.pop()

		// Of two subtrees, open the one with the higher root: the other may be a part of it.
		case a.whole && (!b.whole || above(a.item, b.item)):
			now = now.open()
		case b.whole:
			then = then.open()

		// Each walk is at one member or at its end. The lesser member is only in its own set.
		case b.node == nil, a.node != nil && b.compare(a.item) < 0:
			gained = append(gained, a.item)
			now = now.pop()
		case a.node == nil, !Equal(a.item, b.item):
			lost = append(lost, b.item)
			then = then.pop()
		default: // one member, in different nodes
			now, then = now.pop(), then.pop()
		}
	}
	return fromTree(build(gained)), fromTree(build(lost))
}

// A walk is a stack of what is still ahead in a tree.
type walk []ahead

// ahead is a whole subtree, or only the item of its root.
type ahead struct {
	*node
	whole bool
}

func (w walk) push(t *node) walk {
	if t == nil {
		return w
	}
	return append(w, ahead{t, true})
}

func (w walk) pop() walk { return w[:len(w)-1] }

// next returns the top of the stack. At the end of the walk, that has no node.
func (w walk) next() ahead {
	if len(w) == 0 {
		return ahead{}
	}
	return w[len(w)-1]
}

// open replaces the next subtree by its parts.
func (w walk) open() walk {
	t := w.next().node
	w = w.pop().push(t.right)
	return append(w, ahead{t, false}).push(t.left)
}
