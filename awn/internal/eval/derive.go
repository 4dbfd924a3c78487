package eval

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn/internal/check"
	"awndb/awn/types"
)

// To derive an expression is to give its value, and then to follow its evaluation: into
// a function with its arguments, past the clauses and the conditions that fail, to the
// one that applies. That is the main line. What only feeds it, such as the definition
// in a let or an operand in a function's body, is derived as an aside.

// Bounds on a derivation, which recursion could make endless.
const (
	maxCalls     = 12  // inside each other
	maxAsides    = 60  // in all
	maxNesting   = 6   // of asides
	asideReasons = 100 // in each
)

const notFollowed = "… this is not followed any further"

// Derive returns how an expression comes by its value, under a name for that.
func (p *Program) Derive(env *Env, name string, e Expr) Reason {
	const budget = 4 * maxWork // each part is evaluated again for each that it lies in
	env.Refuel()
	env.begin(e.Expr)
	in := p.inspect(env, maxReasons)
	r := in.stated(name, e.Expr)
	r.Text += origin(name, e.Expr, r)
	followed := in.attemptWithin(budget, func() { in.follow(&r, e.Expr) })
	if !followed {
		r.Parts = append(r.Parts, plainly("… it takes too much work to follow this any further"))
	}
	env.Refuel()
	return r
}

// follow adds to r how e comes by its value.
func (in *inspector) follow(r *Reason, e *check.Expr) {
	if !hasWorkings(e) || !in.eval(e).Defined() {
		return
	}
	switch {
	case isDefinedCall(e):
		in.followCall(r, e)
	case e.Op == check.If:
		in.followIf(r, e, "if")
	case e.Op == check.Let:
		in.followLet(r, e)
	case e.Op == check.Collect:
		in.followCollect(r, e)
	case isFormula(e):
		r.Parts = append(r.Parts, onMainLine(in.explain(e)))
	default:
		in.followOperands(r, e)
	}
}

// onMainLine returns the reason for a formula that is itself the result, so that the calls in it are no asides.
func onMainLine(formula Reason) Reason {
	for i, part := range formula.Parts {
		part.Aside = false
		if !part.Plain {
			part = onMainLine(part)
		}
		formula.Parts[i] = part
	}
	return formula
}

// hasWorkings reports whether there is more to say of e than its value.
func hasWorkings(e *check.Expr) bool {
	isField := e.Op == check.Field && !hasWorkings(e.Args[0])
	return len(e.Args) > 0 && !isField && e.Op != check.Observe
}

// hasCases reports whether e, or a part of it, is a function of the model or decides anything.
func hasCases(e *check.Expr) bool {
	decides := isIfOrLet(e) || e.Op == check.Collect
	return decides || isDefinedCall(e) || slices.ContainsFunc(e.Args, hasCases)
}

func isDefinedCall(e *check.Expr) bool {
	return e.Op == check.Call && e.Func.Body != nil && e.Func.Role == check.Function && len(e.Args) > 0
}

func isFormula(e *check.Expr) bool {
	return e.Type.Is(types.Bool) && e.Op != check.Field && e.Op != check.Call
}

// followOperands states the operands of a built-in, a constructor or a field.
func (in *inspector) followOperands(r *Reason, e *check.Expr) {
	for _, operand := range joined(e) {
		stated := in.stated(text(operand), operand)
		switch {
		case !hasCases(operand) && stated.Text == text(operand) && stated.Facts == nil: // it is written as its value
			continue
		case in.calls == 0:
			in.follow(&stated, operand)
		case isDefinedCall(operand) || operand.Op == check.Collect:
			in.followAside(&stated, operand)
		case hasCases(operand): // any function or comprehension further in becomes an aside
			in.follow(&stated, operand)
		}
		r.Parts = append(r.Parts, stated)
	}
}

// joined returns the operands of e. Those of a ∪ b ∪ c are three.
func joined(e *check.Expr) []*check.Expr {
	if e.Is("∪") && e.Args[0].Is("∪") {
		return append(joined(e.Args[0]), e.Args[1])
	}
	return slices.Clip(e.Args)
}

// addAsides derives those of some expressions that have cases. The facts of r have their values already.
func (in *inspector) addAsides(r *Reason, list ...*check.Expr) {
	for _, e := range list {
		if hasCases(e) && in.mayAddAside() && in.eval(e).Defined() {
			aside := Reason{Text: "into " + text(e), Plain: true, At: written(e)}
			in.keepValues(&aside, e)
			in.followAside(&aside, e)
			r.Parts = append(r.Parts, aside)
		}
	}
}

func (in *inspector) mayAddAside() bool { return in.asides > 0 && in.nesting < maxNesting }

// followAside is follow on a budget of its own, so that the main line loses nothing by it.
func (in *inspector) followAside(r *Reason, e *check.Expr) {
	r.Aside = true
	if !in.mayAddAside() {
		r.Facts = append(r.Facts, notFollowed)
		return
	}
	left, nesting, calls := in.left, in.nesting, in.calls
	in.asides--
	in.left = asideReasons
	in.nesting++
	followed := in.attempt(func() { in.follow(r, e) })
	if !followed {
		r.Facts = append(r.Facts, notFollowed)
	}
	in.left, in.nesting, in.calls = left, nesting, calls
}

// followCall adds the arguments by the names of their parameters, and goes on in the function's body.
func (in *inspector) followCall(r *Reason, call *check.Expr) {
	if in.calls == maxCalls {
		r.Facts = append(r.Facts, notFollowed)
		return
	}
	f := call.Func
	arguments := Reason{Text: "arguments of " + f.Name, Plain: true, At: f.At}
	for i, arg := range call.Args {
		arguments.Parts = append(arguments.Parts, in.argument(f, i, arg))
	}
	r.Parts = append(r.Parts, arguments)

	restore := in.nameParameters(call)
	defer restore()
	in.calls++
	in.enter(call, every, func() { in.followBody(r, f) })
	in.calls--
}

func (in *inspector) argument(f *check.Func, i int, arg *check.Expr) Reason {
	name := f.Params[i].Name
	if name == "" { // its clauses have patterns there
		name = fmt.Sprint("argument ", i+1)
	}
	r := in.stated(name, arg)
	r.Text += origin(name, arg, r)
	if hasCases(arg) {
		in.followAside(&r, arg)
	}
	return r
}

// followBody adds the clauses that do not fit the arguments and the one that does, and derives the result.
func (in *inspector) followBody(r *Reason, f *check.Func) {
	body := f.Body
	for n := 1; body != nil && body.Head.File != nil; n++ {
		clause := body
		body = in.branch(clause)
		fits := body == clause.Args[2]
		tried := Reason{Text: fmt.Sprintf("clause %d: %s", n, clause.Head.Phrase()), Holds: fits, At: clause.At}
		if !fits {
			r.Parts = append(r.Parts, tried)
			continue
		}
		for _, v := range in.bound(clause.Binds) {
			tried.Parts = append(tried.Parts, Statement(v))
		}
		r.Parts = append(r.Parts, tried)
		break
	}
	if body != nil {
		in.followResult(r, body)
	}
}

// followResult adds the expression that gives a function or a let its value. An if or a let speaks for itself.
func (in *inspector) followResult(r *Reason, e *check.Expr) {
	if isIfOrLet(e) {
		in.follow(r, e)
		return
	}
	in.followAfter(r, "gives", e)
}

// followAfter adds an expression with its value, after a word such as "then".
func (in *inspector) followAfter(r *Reason, word string, e *check.Expr) {
	name := text(e)
	if isIfOrLet(e) {
		name = "…" // its parts have its text
	}
	result := in.stated(name, e)
	result.Text = word + " " + result.Text
	in.follow(&result, e)
	r.Parts = append(r.Parts, result)
}

func isIfOrLet(e *check.Expr) bool { return e.Op == check.If || e.Op == check.Let }

// followIf adds each condition up to the first that holds, and the case that applies.
func (in *inspector) followIf(r *Reason, e *check.Expr, word string) {
	condition := in.explain(e.Args[0])
	condition.Text = word + " " + condition.Text
	r.Parts = append(r.Parts, condition)

	taken := in.branch(e)
	switch {
	case taken == e.Args[1]:
		in.followAfter(r, "then", taken)
	case taken.Op == check.If:
		in.followIf(r, taken, elseIf(taken))
	default:
		in.followAfter(r, "else", taken)
	}
}

// elseIf returns the words with which the model begins an if that is the last case of another.
func elseIf(e *check.Expr) string {
	for _, word := range []string{"elsif", "elif"} {
		if strings.HasPrefix(e.At.Text(), word) {
			return word
		}
	}
	return "else if"
}

// followLet adds what a let defines, and goes on with its body.
func (in *inspector) followLet(r *Reason, e *check.Expr) {
	pattern, defined := e.Args[0], e.Args[1]
	definition := in.stated("let "+text(pattern), defined)
	if hasWorkings(defined) {
		definition.Facts = append(definition.Facts, "from "+text(defined))
		in.followAside(&definition, defined)
	}
	r.Parts = append(r.Parts, definition)

	body := in.branch(e)
	restore := in.name([]*check.Expr{pattern}, []*check.Expr{defined})
	defer restore()
	in.followResult(r, body)
}
