package eval

import (
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"awndb/awn/internal/check"
	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A comparison with an undefined side is false. So a formula that misspells its question, by reading a
// variable that never has a value where it is judged, gets an answer that looks like any other.

// A Definedness notes which parts of a formula have had a value in some evaluation. Any number of
// goroutines may share it, and so may copies of the formula that are compiled for different networks.
type Definedness struct {
	mu    sync.Mutex
	parts []*partial
}

// A partial is a part of the formula that may be undefined though its arguments are not.
type partial struct {
	text          string
	inner         []*partial
	decisive      bool // without it, the formula compares nothing
	read, defined atomic.Bool
}

func (p *partial) neverDefined() bool { return p.read.Load() && !p.defined.Load() }

// A definednessRecorder compiles one copy of a formula.
type definednessRecorder struct {
	*Definedness
	formula    *check.Expr
	enclosing  *partial
	properties map[*check.Func]*function // compiled again, so that their parts count too
}

// Recording returns a compiler for a formula or its parts, whose code tells d what it finds defined. d may be nil.
func (p *Program) Recording(formula *check.Expr, d *Definedness) *Compiler {
	c := p.Compiler()
	if d != nil {
		c.recorder = &definednessRecorder{Definedness: d, formula: formula, properties: map[*check.Func]*function{}}
	}
	return c
}

// isPartial reports whether an operation may be undefined though its arguments are not.
func isPartial(e *check.Expr) bool {
	switch e.Op {
	case check.Observe:
		return true
	case check.Field:
		return !e.Args[0].Type.Is(types.Tuple)
	case check.Call:
		return e.Func.Role == check.Function && e.Func.Tag == nil
	}
	return slices.ContainsFunc([]string{"head", "tail", "min", "max", "apply", "/", "%"}, e.Is)
}

// recorded compiles a partial operation, with a note of each result.
func (c *Compiler) recorded(e *check.Expr) code {
	r := c.recorder
	outer := r.enclosing
	part := r.register(e)
	r.enclosing = part
	run := c.operation(e)
	r.enclosing = outer
	return func(env *Env) value.Value {
		v := run(env)
		if !part.read.Load() { // to load is cheaper than to store, where several cores share it
			part.read.Store(true)
		}
		if v.Defined() && !part.defined.Load() {
			part.defined.Store(true)
		}
		return v
	}
}

// register returns the entry for a part. Those that read alike share one, since a report could not tell them apart.
func (r *definednessRecorder) register(e *check.Expr) *partial {
	r.mu.Lock()
	defer r.mu.Unlock()
	phrase := source.Clip(text(e))
	i := slices.IndexFunc(r.parts, func(p *partial) bool { return p.text == phrase })
	if i < 0 {
		i = len(r.parts)
		r.parts = append(r.parts, &partial{text: phrase, decisive: spreadsTo(e, r.formula)})
	}
	part := r.parts[i]
	if outer := r.enclosing; outer != nil && outer != part && !slices.Contains(outer.inner, part) {
		outer.inner = append(outer.inner, part)
	}
	return part
}

// spreadsTo reports whether a part lies in a whole with no connective, quantifier or case between them.
func spreadsTo(part, whole *check.Expr) bool {
	switch whole.Op {
	case check.Not, check.Prim, check.Call, check.Field, check.Update, check.Observe:
		if part == whole {
			return true
		}
		spreadsToArg := func(arg *check.Expr) bool { return spreadsTo(part, arg) }
		return !whole.Is("<->") && slices.ContainsFunc(whole.Args, spreadsToArg)
	}
	return false
}

// property returns a copy of a model's property whose parts are recorded.
func (c *Compiler) property(fn *function) *function {
	copies := c.recorder.properties
	if copies[fn.Func] == nil {
		own := *fn
		copies[fn.Func] = &own // first, since it may call itself
		own.body = c.lazy(fn.Body)
	}
	return copies[fn.Func]
}

// Report has a sentence for each innermost part that has been evaluated, and has never had a value.
func (d *Definedness) Report() (sentences []string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, p := range d.parts {
		switch {
		case !p.neverDefined() || slices.ContainsFunc(p.inner, (*partial).neverDefined):
		case p.decisive:
			sentences = append(sentences, fmt.Sprintf("the formula was undefined in every state that was judged, since %s had no value", p.text))
		default:
			sentences = append(sentences, fmt.Sprintf("%s was undefined in every state in which the formula read it", p.text))
		}
	}
	return sentences
}
