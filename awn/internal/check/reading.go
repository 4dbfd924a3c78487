package check

import (
	"awndb/awn/internal/syntax"
	"awndb/awn/source"
)

// A reading says which features count that a model may also make sense without. See redefine.go.
type reading struct {
	honoured map[string]*syntax.Decl // definitions of built-in types, by the type that each changes
	setMinus bool                    // "-" may be on sets even where the types are not known yet
	earlier  bool                    // see Program.Corrections
}

// Model checks the declarations of a model, by today's rules or the earlier ones.
// A model that checks only by the earlier rules keeps those, with warnings.
func Model(files []*source.File, decls []*syntax.Decl, builtins map[Key]Builtin, earlier bool) (*Program, error) {
	p, err := checkBy(earlier, files, decls, builtins)
	if err == nil || earlier || p.Corrections == nil {
		return p, err
	}
	if kept, err := checkBy(true, files, decls, builtins); err == nil {
		return kept, nil
	}
	return p, err
}

// checkBy checks a model as plainly as it can be read, or else with more features.
func checkBy(earlier bool, files []*source.File, decls []*syntax.Decl, builtins map[Key]Builtin) (*Program, error) {
	plain, plainErr := checkAs(reading{earlier: earlier}, files, decls, builtins)
	sound := plainErr == nil
	richer := reading{honoured: plain.redefinitions(decls, sound), setMinus: !sound && plain.subtracts, earlier: earlier}
	plain.Corrections = plain.corrections
	if len(richer.honoured) == 0 && !richer.setMinus {
		return plain.Program, plainErr
	}
	c, err := checkAs(richer, files, decls, builtins)
	if err != nil && sound {
		return plain.Program, nil
	}
	c.OnlyTexts = sound
	c.Corrections = c.corrections
	for _, correction := range plain.corrections {
		c.Corrections.Add(correction)
	}
	return c.Program, err
}

func checkAs(r reading, files []*source.File, decls []*syntax.Decl, builtins map[Key]Builtin) (*checker, error) {
	c := newChecker(&Program{Files: files, names: newNames(builtins)})
	c.honoured = r.honoured
	c.setMinus = r.setMinus
	c.earlier = r.earlier
	err := c.run(func() { c.model(decls) })
	if err != nil {
		return c, c.withIgnored(decls)
	}
	c.fuel = maxWork
	err = c.run(func() { c.lint(decls) })
	if err != nil { // which keeps no model from running
		c.warnf(source.Span{}, "the model is too large for all warnings to be looked for")
	}
	c.Warnings = c.sortedWarnings()
	return c, nil
}
