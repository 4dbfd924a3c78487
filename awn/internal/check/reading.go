package check

import (
	"awndb/awn/internal/syntax"
	"awndb/awn/source"
)

// A reading says which features count that a model may also make sense without. See redefine.go.
type reading struct {
	honoured map[string]*syntax.Decl // definitions of built-in types, by the type that each changes
	setMinus bool                    // "-" may be on sets even where the types are not known yet
}

// Model checks the declarations of a model: as plainly as it can be read, or else with more features.
func Model(files []*source.File, decls []*syntax.Decl, builtins map[Key]Builtin) (*Program, error) {
	plain, plainErr := checkAs(reading{}, files, decls, builtins)
	sound := plainErr == nil
	richer := reading{honoured: plain.redefinitions(decls, sound), setMinus: !sound && plain.subtracts}
	if len(richer.honoured) == 0 && !richer.setMinus {
		return plain.Program, plainErr
	}
	c, err := checkAs(richer, files, decls, builtins)
	if err != nil && sound {
		return plain.Program, nil
	}
	c.OnlyTexts = sound
	return c.Program, err
}

func checkAs(r reading, files []*source.File, decls []*syntax.Decl, builtins map[Key]Builtin) (*checker, error) {
	c := newChecker(&Program{Files: files, names: newNames(builtins)})
	c.honoured = r.honoured
	c.setMinus = r.setMinus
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
