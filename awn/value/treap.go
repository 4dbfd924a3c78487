package value

// A set is a treap: a search tree by the order of its members and a heap by
// their hashes. Its shape therefore depends only on the members, so equal sets
// are equal trees, and an operation on two versions of a set skips every
// subtree that they share. Operations return the very nodes they were given
// wherever nothing changed.

type node struct {
	header
	hash        uint64 // the sum over the members; see countSpan
	item        Value
	left, right *node
}

// Each member adds a multiple of countSpan and 1 to the hash of a set, so the low
// bits of that count the members. No set has as many: see MaxWeight.
const countSpan = 2 * MaxWeight

func (t *node) count() int {
	if t == nil {
		return 0
	}
	return int(t.hash % countSpan)
}

// nth returns the member that has n others below it.
func (t *node) nth(n int) Value {
	for {
		switch below := t.left.count(); {
		case n < below:
			t = t.left
		case n > below:
			t, n = t.right, n-below-1
		default:
			return t.item
		}
	}
}

func newNode(item Value, left, right *node) *node {
	h := Mix(uint64(SetKind), item.Hash())*countSpan + 1
	depth := item.o.depth + 1
	w := int(item.o.weight) + 1
	if left != nil {
		h += left.hash
		depth = max(depth, left.depth)
		w += int(left.weight)
	}
	if right != nil {
		h += right.hash
		depth = max(depth, right.depth)
		w += int(right.weight)
	}
	t := &node{newHeader(SetKind, depth, w), h, item, left, right}
	t.tuples = item.o.kind == TupleKind
	return t
}

// with returns t with other children. It looks only at those that differ.
func (t *node) with(left, right *node) *node {
	if left == t.left && right == t.right {
		return t
	}
	if t.depth > MaxDepth/2 { // the short cut below never lowers the depth
		return newNode(t.item, left, right)
	}
	h, depth, w := t.hash, t.depth, int(t.weight)
	for _, side := range [...]struct{ old, now *node }{{t.left, left}, {t.right, right}} {
		if side.old != side.now && side.old != nil {
			h -= side.old.hash
			w -= int(side.old.weight)
		}
		if side.old != side.now && side.now != nil {
			h += side.now.hash
			depth = max(depth, side.now.depth)
			w += int(side.now.weight)
		}
	}
	changed := &node{newHeader(SetKind, depth, w), h, t.item, left, right}
	changed.tuples = t.tuples
	return changed
}

// above reports whether a belongs nearer the root than b.
func above(a, b Value) bool {
	if a.n == b.n {
		return Compare(a, b) < 0
	}
	return Mix(0, a.Hash()) > Mix(0, b.Hash())
}

func sameTree(a, b *node) bool {
	return a == b || a != nil && b != nil && a.hash == b.hash &&
		Equal(a.item, b.item) && sameTree(a.left, b.left) && sameTree(a.right, b.right)
}

// build makes the tree of sorted, distinct items.
func build(items []Value) *node {
	if len(items) == 0 {
		return nil
	}
	top := 0
	for i := 1; i < len(items); i++ {
		if above(items[i], items[top]) {
			top = i
		}
	}
	return newNode(items[top], build(items[:top]), build(items[top+1:]))
}

// split returns the members below and above x, and whether x is one.
func split(t *node, x Value) (left, right *node, found bool) {
	if t == nil {
		return nil, nil, false
	}
	switch c := t.compare(x); {
	case c < 0:
		left, right, found = split(t.left, x)
		return left, t.with(right, t.right), found
	case c > 0:
		left, right, found = split(t.right, x)
		return t.with(t.left, left), right, found
	}
	return t.left, t.right, true
}

// join unites two trees, all of a being below all of b.
func join(a, b *node) *node {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	case above(a.item, b.item):
		return a.with(a.left, join(a.right, b))
	}
	return b.with(join(a, b.left), b.right)
}

func union(a, b *node) *node {
	if a == nil {
		return b
	}
	if b == nil || a == b {
		return a
	}
	if above(b.item, a.item) {
		a, b = b, a
	}
	left, right, _ := split(b, a.item)
	return a.with(union(a.left, left), union(a.right, right))
}

// sieve keeps the members of a that are in b (common) or that are not.
func sieve(a, b *node, common bool) *node {
	if a == nil || b == nil || a == b {
		if (a == b) == common {
			return a
		}
		return nil
	}
	left, right, found := split(b, a.item)
	left, right = sieve(a.left, left, common), sieve(a.right, right, common)
	if found == common {
		return a.with(left, right)
	}
	return join(left, right)
}

func (t *node) find(key *probe, visit func(Value) bool) bool {
	for t != nil {
		c := key.locate(t)
		if c < 0 {
			t = t.left
			continue
		}
		if c == 0 && (t.left != nil && t.left.find(key, visit) || visit(t.item)) {
			return true
		}
		t = t.right
	}
	return false
}

func (t *node) filter(key *probe, keep func(Value) bool) *node {
	if t == nil {
		return nil
	}
	c, left, right := key.locate(t), t.left, t.right
	if c <= 0 && left != nil {
		left = left.filter(key, keep)
	}
	if c >= 0 && right != nil {
		right = right.filter(key, keep)
	}
	if c == 0 && !keep(t.item) {
		return join(left, right)
	}
	return t.with(left, right)
}
