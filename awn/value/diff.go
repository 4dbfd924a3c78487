package value

// Diff returns the members that a set has gained and lost since old. It steps over
// each subtree that the two share, so it is quick where they are versions of one set.
func (v Value) Diff(old Value) (came, gone Value) { return v.SmallDiff(old, MaxWeight) }

// SmallDiff is Diff, but gives up and returns undefined once more than most members differ.
func (v Value) SmallDiff(old Value, most int) (came, gone Value) {
	var c Change
	few := c.Compare(old, v, most)
	if !few {
		return Value{}, Value{}
	}
	return fromTree(build(c.Came)), fromTree(build(c.Gone))
}

// A Change lists the members that a set has gained and lost, each in order.
// One Change can serve many comparisons, which then need no new memory.
type Change struct {
	Came, Gone []Value

	most  int
	fresh int // the nodes of the newer tree that the older one does not share
}

// Compare works out how a set has changed. It gives up and returns false once more than most members differ.
func (c *Change) Compare(old, now Value, most int) bool {
	c.Came = c.Came[:0]
	c.Gone = c.Gone[:0]
	c.most = most
	c.fresh = 0
	c.between(old.root("Diff"), now.root("Diff"), nil, nil)
	return !c.tooLong()
}

func (c *Change) tooLong() bool { return len(c.Came)+len(c.Gone) > c.most }

// between compares two trees as far as their members lie between the items of low and high, where nil is no bound.
//
// The higher of two roots is missing from the other tree, unless it is the root of that too.
// So it parts the work in two, and a tree that lacks it is looked at on both sides.
func (c *Change) between(old, now, low, high *node) {
	if low != nil || high != nil {
		old = old.within(low, high)
		now = now.within(low, high)
	}
	if old == now || c.tooLong() {
		return
	}
	switch {
	case old != nil && now != nil && Equal(old.item, now.item):
		// The root parts both trees alike, so each side needs only its outer bound.
		c.fresh++
		if old.left != now.left {
			c.between(old.left, now.left, low, nil)
		}
		if old.right != now.right {
			c.between(old.right, now.right, nil, high)
		}
	case old == nil || (now != nil && above(now.item, old.item)):
		c.fresh++
		c.between(old, now.left, low, now)
		c.Came = append(c.Came, now.item)
		c.between(old, now.right, now, high)
	default:
		c.between(old.left, now, low, old)
		c.Gone = append(c.Gone, old.item)
		c.between(old.right, now, old, high)
	}
}

// within returns the highest node whose item lies between those of low and high, or nil.
func (t *node) within(low, high *node) *node {
	for t != nil {
		switch {
		case low != nil && t.compare(low.item) >= 0:
			t = t.right
		case high != nil && t.compare(high.item) <= 0:
			t = t.left
		default:
			return t
		}
	}
	return nil
}

// Rebase returns a set equal to v that shares much with old. That is v itself, if it does so already.
func (v Value) Rebase(old Value) Value {
	if Equal(v, old) {
		return old
	}
	var c Change
	c.Compare(old, v, MaxWeight)
	const pathLength = 16 // about the nodes that a change of one member takes
	sharesSome := c.fresh < v.Len()
	onlyPathsAreFresh := c.fresh <= pathLength*(len(c.Came)+len(c.Gone))
	if sharesSome && onlyPathsAreFresh {
		return v
	}
	return old.Minus(fromTree(build(c.Gone))).Union(fromTree(build(c.Came)))
}
