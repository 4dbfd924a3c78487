package value

// A set is a treap: a search tree by the order of its members and a heap by
// their hashes. Its shape therefore depends only on the members, so equal sets
// are equal trees, and an operation on two versions of a set skips every
// subtree that they share. Operations return the very nodes they were given
// wherever nothing changed.

// A node is the root of a tree. Its header and its hash describe the whole tree.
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
			n -= below + 1
			t = t.right
		default:
			return t.item
		}
	}
}

func newNode(item Value, left, right *node) *node {
	hash := Mix(uint64(SetKind), item.Hash())*countSpan + 1
	depth := item.o.depth + 1
	weight := int(item.o.weight) + 1
	if left != nil {
		hash += left.hash
		depth = max(depth, left.depth)
		weight += int(left.weight)
	}
	if right != nil {
		hash += right.hash
		depth = max(depth, right.depth)
		weight += int(right.weight)
	}
	t := &node{newHeader(SetKind, depth, weight), hash, item, left, right}
	if item.o.kind == TupleKind {
		t.fields = item.o.fields
	}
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
	hash := t.hash
	depth := t.depth
	weight := int(t.weight)
	for _, side := range [...]struct{ old, now *node }{{t.left, left}, {t.right, right}} {
		if side.old == side.now {
			continue
		}
		if side.old != nil {
			hash -= side.old.hash
			weight -= int(side.old.weight)
		}
		if side.now != nil {
			hash += side.now.hash
			depth = max(depth, side.now.depth)
			weight += int(side.now.weight)
		}
	}
	changed := &node{newHeader(SetKind, depth, weight), hash, t.item, left, right}
	changed.fields = t.fields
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
	if a == b {
		return true
	}
	if a == nil || b == nil || a.hash != b.hash {
		return false
	}
	return Equal(a.item, b.item) && sameTree(a.left, b.left) && sameTree(a.right, b.right)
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

// sieve keeps the members of a for which the answer to "is it in b?" is want.
// That gives a ∩ b for true, and a \ b for false.
func sieve(a, b *node, want bool) *node {
	if a == nil || b == nil || a == b { // the answer is the same for every member
		if inB := a == b; inB == want {
			return a
		}
		return nil
	}
	lower, higher, inB := split(b, a.item)
	left := sieve(a.left, lower, want)
	right := sieve(a.right, higher, want)
	if inB == want {
		return a.with(left, right)
	}
	return join(left, right)
}

// find visits in order the members that have the key, until visit returns true,
// and reports whether it did.
func (t *node) find(key *probe, visit func(Value) bool) bool {
	for t != nil {
		c := key.locate(t)
		if c < 0 {
			t = t.left
			continue
		}
		if c == 0 { // members on both sides may have the key too
			if t.left != nil && t.left.find(key, visit) {
				return true
			}
			if visit(t.item) {
				return true
			}
		}
		t = t.right
	}
	return false
}

// filter drops the members that have the key and that keep rejects.
func (t *node) filter(key *probe, keep func(Value) bool) *node {
	if t == nil {
		return nil
	}
	c := key.locate(t)
	left, right := t.left, t.right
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

// A replacement drops members that have a key, and adds others.
type replacement struct {
	added           *node
	least, greatest Value // of those
}

// in makes a replacement in a tree. The nodes above the place where it happens are copied only once.
func (r *replacement) in(t *node, key *probe, keep func(Value) bool) *node {
	if t != nil && above(t.item, r.added.item) {
		switch c := key.locate(t); {
		case c < 0 && t.compare(r.greatest) < 0:
			return t.with(r.in(t.left, key, keep), t.right)
		case c > 0 && t.compare(r.least) > 0:
			return t.with(t.left, r.in(t.right, key, keep))
		}
	}
	changed := union(t.filter(key, keep), r.added)
	if sameTree(changed, t) {
		return t
	}
	return changed
}
