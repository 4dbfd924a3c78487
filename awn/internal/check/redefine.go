package check

import (
	"fmt"
	"slices"

	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
)

// Two definitions of a built-in type can be honoured: "IP = PORT" makes an abstract PORT
// another name for it, and "DATA = a | b(Int)" gives DATA constructors beside its texts.
//
// A model may also make sense without: its PORT has constants of its own, or it has another
// use for the name a. Then that is what it means. So a model is first checked with
// all such definitions ignored, and then again with those that take nothing away.

// redefinesBuiltin reports whether d is the definition of a built-in type.
func redefinesBuiltin(d *syntax.Decl) bool {
	return d.Block == syntax.Types && definesType(d) && predeclared()[d.Name] != nil
}

// redefinitions returns the definitions to honour, by the type that each changes.
// c has checked the model without them, and sound says that it has found no error.
func (c *checker) redefinitions(decls []*syntax.Decl, sound bool) map[string]*syntax.Decl {
	honoured := map[string]*syntax.Decl{}
	for _, d := range decls {
		if !redefinesBuiltin(d) || d.Value != nil {
			continue
		}
		if d.Cases != nil {
			if d.Name != "DATA" || honoured["DATA"] != nil {
				continue
			}
			c.noteMereSpelling(d, decls, sound)
			takesAwayName := sound && c.otherUse(d, decls).At.File != nil
			if !takesAwayName {
				honoured["DATA"] = d
			}
			continue
		}
		t := c.types[d.Type.Text]
		if d.Type.Op != syntax.Name || t == nil || honoured[t.Name] != nil {
			continue
		}
		hasValues := t.Kind != types.Data || t.Cases != nil
		isFree := c.declaredAbstract(t) && (!sound || !hasValues)
		listsData := d.Name == "DATA" && !sound && t.Kind == types.Data && c.pending[t.Name] != nil && honoured["DATA"] == nil
		if listsData { // as in DATA = LOAD; LOAD = a | b
			honoured["DATA"] = d
		}
		if isFree || listsData {
			honoured[t.Name] = d
		}
	}
	return honoured
}

// declaredAbstract reports whether the model names t without defining it, whatever its use has made of it since.
func (c *checker) declaredAbstract(t *types.Type) bool {
	d, declared := c.pending[t.Name]
	return declared && d == nil && predeclared()[t.Name] == nil
}

// otherUse returns the first place at which another declaration uses a constructor of DATA as a name, or its processes
// can meet it as a text. By the earlier rules any text counts, even one that names a node or stands in a property.
func (c *checker) otherUse(data *syntax.Decl, decls []*syntax.Decl) syntax.Lexeme {
	return firstSpelling(data, decls, func(l syntax.Lexeme) bool { return c.earlier || c.isNameOrData(l) })
}

// noteMereSpelling notes a correction if only the earlier rules find another use for a constructor of DATA.
func (c *checker) noteMereSpelling(data *syntax.Decl, decls []*syntax.Decl, sound bool) {
	spelled := firstSpelling(data, decls, func(syntax.Lexeme) bool { return true })
	if sound && spelled.At.File != nil && firstSpelling(data, decls, c.isNameOrData).At.File == nil {
		c.correctf(spelled.At, "DATA has no constructors, since this is spelled like one")
	}
}

// isNameOrData reports whether a lexeme is a name, or a text that the processes may take for application data.
func (c *checker) isNameOrData(l syntax.Lexeme) bool {
	if l.Class != syntax.Literal {
		return true
	}
	return slices.ContainsFunc(c.texts, func(e *Expr) bool { return e.At == l.At && e.Type.Is(types.Text) })
}

// firstSpelling returns the first lexeme of the other declarations that is spelled like a constructor of a type, and counts.
func firstSpelling(typ *syntax.Decl, decls []*syntax.Decl, counts func(syntax.Lexeme) bool) syntax.Lexeme {
	names := map[string]bool{}
	for _, k := range typ.Cases {
		names[k.Text] = true
	}
	var scanned source.Span // one entry may declare many names
	for _, d := range decls {
		if d.Name == typ.Name || d.Whole == scanned {
			continue
		}
		scanned = d.Whole
		for _, l := range syntax.Lexemes(d.Whole) {
			if names[l.Name] && counts(l) {
				return l
			}
		}
	}
	return syntax.Lexeme{}
}

// adoptRedefinitions honours the definitions that have been chosen.
func (c *checker) adoptRedefinitions() {
	for name, d := range c.honoured {
		if name == "DATA" {
			c.pending[name] = d
		} else {
			c.types[name] = c.types[d.Name]
		}
	}
}

// lintRedefinitions warns of the definitions of built-in types that are not honoured, unless they say what is so anyway.
func (c *checker) lintRedefinitions(decls []*syntax.Decl) {
	c.each(decls, func(d *syntax.Decl) { c.lintRedefinition(d, decls) }, syntax.Types)
}

func (c *checker) lintRedefinition(d *syntax.Decl, decls []*syntax.Decl) {
	if !redefinesBuiltin(d) {
		return
	}
	if honoured := c.honoured[d.Name]; honoured != nil && honoured.Whole.Phrase() == d.Whole.Phrase() {
		return
	}
	var defined *types.Type
	c.leniently(func(apart *checker) {
		if d.Type != nil {
			defined = apart.typeOf(d.Type)
		}
		for _, k := range d.Cases {
			apart.parts(k.Args, func(string, int) field { return field{} })
		}
	})
	builtin := c.types[d.Name]
	reason := builtinMeanings[builtin.Kind]
	switch {
	case d.Cases != nil && d.Name == "DATA" && c.honoured["DATA"] == nil:
		if use := c.otherUse(d, decls); use.At.File != nil {
			reason += fmt.Sprintf(", since the model has another use for %s, %s", use.At.Text(), where(use.At))
		}
	case d.Cases != nil && d.Name == "Bool" && listsTruthValues(d.Cases):
		return
	case defined == nil || d.Value != nil:
	case defined.Is(builtin.Kind):
		return
	case c.declaredAbstract(defined):
		reason += ", and the model gives " + defined.Name + " values of its own"
	}
	c.ignoref(d.At, "this definition is not honoured: %s is built in, and stays %s", d.Name, reason)
}

var builtinMeanings = map[types.Kind]string{
	types.Bool: "true and false",
	types.Int:  "the integers",
	types.Addr: "the nodes of the scenario",
	types.Text: "the texts",
}

func listsTruthValues(cases []*syntax.Expr) bool {
	isOther := func(k *syntax.Expr) bool { return !literals[k.Text].Defined() || k.Args != nil }
	return !slices.ContainsFunc(cases, isOther)
}
