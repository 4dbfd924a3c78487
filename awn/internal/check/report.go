package check

import (
	"cmp"
	"fmt"
	"slices"

	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
)

// A report is what a checker has to say.
type report struct {
	errs        source.Errors
	warnings    source.Errors
	ignored     source.Errors     // those of the warnings that are about a declaration which does not count
	corrections source.Errors     // see Program.Corrections
	alike       map[string]*alike // by their cause
}

// alike are errors that have one cause, of which only the first is reported.
type alike struct {
	first  *source.Error
	places map[source.Span]bool
}

// errorOnce reports an error whose text names its cause, such as a signature or a name that
// is missing. That may show in any number of places, so all but the first are only counted.
func (r *report) errorOnce(at source.Span, format string, args ...any) {
	cause := fmt.Sprintf(format, args...)
	group := r.alike[cause]
	if group == nil {
		group = &alike{first: &source.Error{At: at, Cause: cause}, places: map[source.Span]bool{}}
		r.alike[cause] = group
		r.errs.Add(group.first)
	}
	group.places[at] = true
	if others := len(group.places) - 1; others > 0 {
		group.first.Cause = fmt.Sprintf("%s (likewise in %s)", cause, source.Count(others, "more place"))
	}
}

const maxWarnings = 100

// warnf reports something that runs, but probably not as its author means it. A place gets one warning.
func (r *report) warnf(at source.Span, format string, args ...any) {
	hasOne := slices.ContainsFunc(r.warnings, func(w *source.Error) bool { return w.At == at })
	if !hasOne && len(r.warnings) <= maxWarnings {
		r.warnings = append(r.warnings, at.Errorf(format, args...))
	}
}

// correctf notes a place that the earlier rules read otherwise, and how those do.
func (r *report) correctf(at source.Span, format string, args ...any) {
	r.corrections.Addf(at, format, args...)
}

// ignoref warns of a declaration that does not count.
func (r *report) ignoref(at source.Span, format string, args ...any) {
	r.warnf(at, format, args...)
	r.ignored.Addf(at, "warning: "+format, args...)
}

// withIgnored returns the errors together with the declarations that do not count, which may be their cause.
func (c *checker) withIgnored(decls []*syntax.Decl) error {
	errs := slices.Clone(c.errs)
	c.errs = nil
	c.fuel = maxWork
	c.later, c.last, c.undecided = nil, nil, nil
	_ = c.run(func() { c.lintRedefinitions(decls) }) // the errors so far say enough
	for _, w := range c.ignored {
		errs.Add(w)
	}
	return errs.Err()
}

// sortedWarnings returns the warnings in the order of the text.
func (r *report) sortedWarnings() source.Errors {
	kept := r.warnings[:min(len(r.warnings), maxWarnings)]
	_ = kept.Err() // which sorts them
	if len(r.warnings) > maxWarnings {
		return append(kept, source.Span{}.Errorf("there are more warnings than the limit of %d", maxWarnings))
	}
	return kept
}

// where names the second place in an error: "at m.awn:3:5".
func where(at source.Span) string {
	if at.File == nil {
		return "by the language"
	}
	return "at " + at.Position()
}

// A demand is what wants an expression to have a type. The zero demand is the form around the expression.
type demand struct {
	what string      // such as "argument 1 of f"
	at   source.Span // its declaration
}

// expect reports an error unless e can have a type. It returns e.
func (c *checker) expect(e *Expr, want *types.Type, by demand) *Expr {
	if c.unify(e.At, e.Type, want) {
		return e
	}
	cause := fmt.Sprintf("found %s, want %s", e.Type, want)
	at, inAlias := c.outsideAliases(e)
	if advice := c.nestingAdvice(at, e.Type, want); advice != "" {
		c.errorOnce(at, "%s", advice)
		return e
	}
	from := c.originOf(e)
	switch {
	case by.at.File != nil:
		c.errorOnce(at, "%s for %s, which is declared %s%s", cause, by.what, where(by.at), inAlias)
	case from.at.File != nil:
		c.errorOnce(at, "%s; %s is declared %s%s", cause, from.what, where(from.at), inAlias)
	default:
		c.errs.Addf(at, "%s%s", cause, inAlias)
	}
	return e
}

// originOf returns the declaration that gives e its type, if the model's text has one. A query's reader has no need of it.
func (c *checker) originOf(e *Expr) demand {
	switch {
	case c.query != nil:
		return demand{}
	case e.Op == Call:
		return demand{e.Func.Name, e.Func.signatureAt()}
	case e.Op == Ref && e.Var.For != nil:
		return demand{e.Var.Name, e.Var.For.At}
	case e.Op == Ref && e.Var.Global:
		return demand{e.Var.Name, e.Var.At}
	}
	return demand{}
}

// outsideAliases returns where the text refers to e. If an alias stands for e, that
// is the place at which the alias is used, and remark points into the alias.
func (c *checker) outsideAliases(e *Expr) (at source.Span, remark string) {
	use := c.through[e.At]
	if use == nil {
		return cmp.Or(e.Alias, e.At), ""
	}
	remark = fmt.Sprintf("; it is %s, from the alias %s %s", source.Clip(e.At.Phrase()), use.Text, where(e.At))
	for c.through[use.At] != nil { // an alias may stand in another
		use = c.through[use.At]
	}
	return use.At, remark
}

// invalid reports an error, and returns an expression that causes no more.
func (c *checker) invalid(at source.Span, format string, args ...any) *Expr {
	c.errs.Addf(at, format, args...)
	return anything(at)
}

// anything stands for an expression that has an error. It fits any type.
func anything(at source.Span) *Expr { return &Expr{At: at, Type: unknown()} }

// arity reports a wrong number of arguments for something that is declared at a place, or built in.
func (c *checker) arity(at source.Span, name string, found, want int, declared source.Span) *Expr {
	cause := fmt.Sprintf("found %s, but %s wants %d", source.Count(found, "argument"), name, want)
	if declared.File == nil {
		return c.invalid(at, "%s", cause)
	}
	c.errorOnce(at, "%s; it is declared %s", cause, where(declared))
	return anything(at)
}

// leniently runs read with a checker that sees the model's types and changes nothing. It is for a
// declaration that a model can do without: an error in that is a warning. It reports whether there was none.
func (c *checker) leniently(read func(apart *checker)) bool {
	apart := newChecker(&Program{names: names{types: c.types, fields: map[string][]field{}}})
	apart.fuel = c.fuel
	err := apart.run(func() { read(apart) })
	c.fuel = apart.fuel

	errs, _ := err.(source.Errors)
	for _, e := range errs {
		c.warnf(e.At, "%s", e.Cause)
	}
	return err == nil
}
