package check

import (
	"iter"
	"maps"
	"slices"
	"strings"

	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
)

// A Builtin is the type of a function that needs no definition. Lower-case
// letters in Type stand for any type.
type Builtin struct {
	Type     string
	Observes bool // it looks at the network, as only properties and queries may
}

// A Key names a built-in.
type Key struct {
	Name  string
	Arity int
}

// names is what a model declares.
type names struct {
	builtins  map[Key]Builtin
	types     map[string]*types.Type
	refined   map[*types.Type][]*syntax.Expr // the {x | formula} that a type's members meet
	vars      map[string]*Var
	funcs     map[string]*Func
	fields    map[string]field
	aliases   map[string]*syntax.Decl
	processes map[string]*Process
}

// A field is a named part of a tuple or of constructors.
type field struct {
	of, typ *types.Type
	index   []int
}

type checker struct {
	*Program
	errs    source.Errors
	fuel    int                       // bounds the work, since aliases and types can multiply
	depth   int                       // of the expression being checked
	later   []func()                  // checks that wait until all types are inferred
	pending map[string]*syntax.Decl   // the definition of each declared type; nil if it is abstract
	clauses map[string][]*syntax.Decl // of each function that has a definition
	chain   map[*types.Type]int       // the longest row of unknowns that leads to one, which unify keeps short
	query   *Scope
	context
}

// Model checks the declarations of a model.
func Model(files []*source.File, decls []*syntax.Decl, builtins map[Key]Builtin) (*Program, error) {
	c := newChecker(&Program{Files: files, names: names{
		builtins:  builtins,
		types:     predeclared(),
		refined:   map[*types.Type][]*syntax.Expr{},
		vars:      map[string]*Var{},
		funcs:     map[string]*Func{},
		fields:    map[string]field{},
		aliases:   map[string]*syntax.Decl{},
		processes: map[string]*Process{},
	}})
	each := func(do func(*syntax.Decl), blocks ...syntax.Block) {
		for _, d := range decls {
			if slices.Contains(blocks, d.Block) {
				c.spend(d.At, 1)
				do(d)
			}
		}
	}
	err := c.run(func() {
		each(c.noteType, syntax.Types)
		each(func(d *syntax.Decl) { c.namedType(d.Name, d.At) }, syntax.Types)
		each(c.constructors, syntax.Types)
		c.Msg = c.namedType("MSG", source.Span{})
		c.addVar(&Var{Name: "now", Type: c.types["TIME"]})
		each(c.declareVar, syntax.Variables)
		each(c.declareAlias, syntax.Aliases)
		each(func(d *syntax.Decl) {
			if d.Value != nil {
				c.clauses[d.Name] = append(c.clauses[d.Name], d)
			}
		}, syntax.Constants, syntax.Functions, syntax.Properties)
		each(c.declareFunc, syntax.Constants, syntax.Functions, syntax.Properties)
		each(c.declareProcess, syntax.Processes)
		each(c.refine, syntax.Types)
		each(func(d *syntax.Decl) {
			if list := c.clauses[d.Name]; len(list) > 0 && list[0] == d {
				c.define(list)
			}
		}, syntax.Constants, syntax.Functions, syntax.Properties)
		each(c.defineProcess, syntax.Processes)
		each(c.setting, syntax.Node, syntax.Initial, syntax.Defaults, syntax.Choices, syntax.Constraints)
		c.guarded()
		c.completeAbstractTypes()
	})
	return c.Program, err
}

func newChecker(p *Program) *checker {
	return &checker{
		Program: p, fuel: maxWork,
		pending: map[string]*syntax.Decl{}, clauses: map[string][]*syntax.Decl{}, chain: map[*types.Type]int{},
	}
}

// run returns the errors that do and the checks it put off have found.
func (c *checker) run(do func()) (err error) {
	defer func() {
		if r := recover(); r != nil {
			e, ok := r.(*source.Error)
			if !ok {
				panic(r)
			}
			c.errs.Add(e)
			err = c.errs.Err()
		}
	}()
	do()
	for _, check := range c.later {
		check()
	}
	return c.errs.Err()
}

// spend gives up on a text that takes too much work, or has too many errors to report.
func (c *checker) spend(at source.Span, work int) {
	c.fuel -= work
	if c.fuel < 0 || c.errs.Full() {
		panic(at.Errorf("the model is too large to check: with aliases and types written out, it passes the limit on work"))
	}
}

// suggest is [source.Suggest], which takes work.
func (c *checker) suggest(at source.Span, name string, known iter.Seq[string]) string {
	names := slices.Collect(known)
	c.spend(at, 10*len(names))
	return source.Suggest(name, slices.Values(names))
}

func (c *checker) addVar(v *Var) {
	v.Slot, v.Global = len(c.Vars), true
	c.Vars = append(c.Vars, v)
	c.vars[v.Name] = v
}

func (c *checker) declareVar(d *syntax.Decl) {
	if d.Type == nil {
		c.errs.Addf(d.At, `a variable has a type, as in "%s: TIME"; its first value goes under INITIAL`, d.Name)
	} else if old := c.vars[d.Name]; old != nil {
		c.redeclared(d, c.typeOf(d.Type), old.Type)
	} else if len(c.Vars) == maxVars {
		panic(d.At.Errorf("more variables than the limit of %d", maxVars))
	} else {
		c.addVar(&Var{Name: d.Name, At: d.At, Type: c.typeOf(d.Type), Title: d.Comment})
	}
}

func (c *checker) redeclared(d *syntax.Decl, now, before *types.Type) {
	if !c.unify(d.At, now, before) {
		c.errs.Addf(d.At, "%s is declared here with %s, and elsewhere with %s", d.Name, now, before)
	}
}

func (c *checker) declareAlias(d *syntax.Decl) {
	if old := c.aliases[d.Name]; old != nil && old.Quoted.Phrase() != d.Quoted.Phrase() {
		c.errs.Addf(d.At, "the alias %s is defined twice", d.Name)
	}
	c.aliases[d.Name] = d
}

// refine checks the formula of a type such as {m: Int | m > 0}.
func (c *checker) refine(d *syntax.Decl) {
	if d.Value != nil && c.pending[d.Name] == d {
		c.context = context{}
		c.members(c.newLocal(d.Name, d.At, c.types[d.Name]))
	}
}

// members returns the formulas which say that v belongs to its type.
func (c *checker) members(v *Var) (formulas []*Expr) {
	outer := c.context
	for _, set := range c.refined[v.Type] {
		c.context = context{slots: c.slots, scope: &scope{name: set.Args[0].Text, v: v}}
		formula := *c.formula(set.Args[1])
		formula.Alias = set.At
		formulas = append(formulas, &formula)
	}
	outer.slots = c.slots
	c.context = outer
	return formulas
}

// setting checks an entry of the blocks that say how a network starts.
func (c *checker) setting(d *syntax.Decl) {
	c.context = context{globals: true, observes: d.Block == syntax.Choices}
	switch d.Block {
	case syntax.Initial:
		c.set(&c.Initial, d)
	case syntax.Defaults:
		c.set(&c.Defaults, d)
	case syntax.Choices:
		c.set(&c.Choices, d)
	case syntax.Constraints:
		c.Constraints = append(c.Constraints, c.formula(d.Value).Operands(And)...)
	case syntax.Node:
		if c.Node != nil {
			c.errs.Addf(d.At, "the model has a NODE already")
		}
		if len(d.Chain) > maxChain {
			c.errs.Addf(d.At, "a node has more processes than the limit of %d", maxChain)
		}
		for _, p := range d.Chain {
			c.Node = append(c.Node, c.term(p, nil, nil, c.Vars))
		}
	}
}

// set checks "variable := value", and adds it to a list.
func (c *checker) set(list *[]Setting, d *syntax.Decl) {
	if v := c.variable(d.Name, d.At); v != nil {
		if slices.ContainsFunc(*list, func(s Setting) bool { return s.Var == v }) {
			c.errs.Addf(d.At, "%s is set twice under %s", d.Name, d.Block)
		}
		*list = append(*list, Setting{v, c.typed(d.Value, v.Type)})
	}
}

// variable finds a process variable.
func (c *checker) variable(name string, at source.Span) *Var {
	v := c.vars[name]
	if v == nil {
		c.errs.Addf(at, "%s is not declared under VARIABLES%s", name, c.suggest(at, name, maps.Keys(c.vars)))
	}
	return v
}

// Names returns the names that an expression may use, sorted.
func (p *Program) Names() []string {
	all := slices.Concat(slices.Collect(maps.Keys(p.vars)), slices.Collect(maps.Keys(p.funcs)),
		slices.Collect(maps.Keys(p.fields)), slices.Collect(maps.Keys(p.aliases)))
	for key := range p.builtins {
		all = append(all, key.Name)
	}
	slices.Sort(all)
	return slices.DeleteFunc(slices.Compact(all), func(name string) bool {
		return strings.Contains(name, " ") || !strings.ContainsAny(strings.ToLower(name), "abcdefghijklmnopqrstuvwxyzσγ")
	})
}
