package check

import "awndb/awn/internal/syntax"

// maxOffers bounds the alternatives that calls with no step between can open at once.
const maxOffers = 10_000

// guarded refuses calls that reach themselves with no step between, and choices that offer too much.
func (c *checker) guarded() {
	counter := offerCounter{c, map[*Process]int{}}
	for _, t := range c.Terms {
		counter.ofTerm(t)
	}
}

// An offerCounter counts the alternatives that a term opens at once, and the calls on the way to them.
type offerCounter struct {
	*checker
	counts map[*Process]int // for a call of each process, or one of the constants below
}

const (
	uncounted    = 0
	beingCounted = -1
)

func (o offerCounter) ofTerm(t *Term) (n int) {
	defer o.descend(t.At)()
	switch {
	case t.Form == syntax.Choice:
		for _, next := range t.Next {
			n += o.ofTerm(next)
		}
	case t.Callee != nil:
		n = o.ofCall(t)
	default:
		n = 1
	}
	if n > maxOffers {
		panic(t.At.Errorf("this choice has more alternatives than the limit of %d", maxOffers))
	}
	return n
}

func (o offerCounter) ofCall(call *Term) int {
	p := call.Callee
	switch o.counts[p] {
	case beingCounted:
		o.errs.Addf(call.At, "this call of %s reaches itself with no step between", p.Name)
		return 0
	case uncounted:
		o.counts[p] = beingCounted
		o.counts[p] = 1 + o.ofTerm(p.Body)
	}
	return o.counts[p]
}
