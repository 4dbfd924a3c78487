package value

// Diff returns the members that a set has gained and lost since old. It walks both
// in order and steps over each subtree that they share, so it is quick where they
// are versions of one set.
func (v Value) Diff(old Value) (came, gone Value) { return v.SmallDiff(old, MaxWeight) }

// SmallDiff is Diff, but gives up and returns undefined once more than most members differ.
func (v Value) SmallDiff(old Value, most int) (came, gone Value) {
	var stacks [2][48]ahead
	var members [2][8]Value
	now, then := walk(stacks[0][:0]).push(v.root("Diff")), walk(stacks[1][:0]).push(old.root("Diff"))
	gained, lost := members[0][:0], members[1][:0]
	for len(now) > 0 || len(then) > 0 {
		switch a, b := now.next(), then.next(); {
		case len(gained)+len(lost) > most:
			return Value{}, Value{}
		case a == b:
			now, then = now[:len(now)-1], then[:len(then)-1]
		case a.whole && (!b.whole || above(a.item, b.item)):
			now = now.open()
		case b.whole:
			then = then.open()
		case b.node == nil || a.node != nil && b.compare(a.item) < 0:
			gained = append(gained, a.item)
			now = now[:len(now)-1]
		case a.node == nil || !Equal(a.item, b.item):
			lost = append(lost, b.item)
			then = then[:len(then)-1]
		default:
			now, then = now[:len(now)-1], then[:len(then)-1]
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

func (w walk) next() ahead {
	if len(w) == 0 {
		return ahead{}
	}
	return w[len(w)-1]
}

// open replaces the next subtree by its parts.
func (w walk) open() walk {
	t := w.next().node
	return append(w[:len(w)-1].push(t.right), ahead{t, false}).push(t.left)
}
