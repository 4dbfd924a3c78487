package check

import (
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
	of    *types.Type // the tuple, or what the constructors make
	typ   *types.Type
	index []int // see Expr.Index
}

// A checker checks a model, or one query about a model that has been checked.
type checker struct {
	*Program
	errs    source.Errors
	fuel    int                       // bounds the work, since aliases and types can multiply
	depth   int                       // of the expression being checked
	later   []func()                  // checks that wait until all types are inferred
	pending map[string]*syntax.Decl   // the definition of each declared type; nil if it is abstract
	clauses map[string][]*syntax.Decl // of each function that has a definition
	chain   map[*types.Type]int       // the longest row of unknowns that leads to one, which unify keeps short
	query   *Scope                    // nil while the model itself is checked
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
	err := c.run(func() { c.model(decls) })
	return c.Program, err
}

// model goes through the declarations in passes, so that their order in the text does not
// matter: first the types, then all other names, and last what those are defined as.
func (c *checker) model(decls []*syntax.Decl) {
	each := func(do func(*syntax.Decl), blocks ...syntax.Block) {
		for _, d := range decls {
			if slices.Contains(blocks, d.Block) {
				c.spend(d.At, 1)
				do(d)
			}
		}
	}
	functions := []syntax.Block{syntax.Constants, syntax.Functions, syntax.Properties}

	each(c.noteType, syntax.Types)
	each(c.resolveType, syntax.Types)
	each(c.constructors, syntax.Types)
	c.Msg = c.namedType("MSG", source.Span{})

	c.addVar(&Var{Name: "now", Type: c.types["TIME"]})
	each(c.declareVar, syntax.Variables)
	each(c.declareAlias, syntax.Aliases)
	each(c.noteClause, functions...)
	each(c.declareFunc, functions...)
	each(c.declareProcess, syntax.Processes)

	each(c.refine, syntax.Types)
	each(c.defineFunc, functions...)
	each(c.defineProcess, syntax.Processes)
	each(c.setting, syntax.Node, syntax.Initial, syntax.Defaults, syntax.Choices, syntax.Constraints)

	c.guarded()
	c.completeAbstractTypes()
	c.findNewpkt()
}

func newChecker(p *Program) *checker {
	return &checker{
		Program: p,
		fuel:    maxWork,
		pending: map[string]*syntax.Decl{},
		clauses: map[string][]*syntax.Decl{},
		chain:   map[*types.Type]int{},
	}
}

// run calls do, and then the checks that do has put off. It returns the errors of both.
// An error after which there is no going on comes as a panic with a *source.Error.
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

func (c *checker) addVar(v *Var) {
	v.Slot = len(c.Vars)
	v.Global = true
	c.Vars = append(c.Vars, v)
	c.vars[v.Name] = v
}

func (c *checker) declareVar(d *syntax.Decl) {
	old := c.vars[d.Name]
	switch {
	case d.Type == nil:
		c.errs.Addf(d.At, `a variable has a type, as in "%s: TIME"; its first value goes under INITIAL`, d.Name)
	case old != nil:
		c.redeclared(d, c.typeOf(d.Type), old.Type)
	case len(c.Vars) == maxVars:
		panic(d.At.Errorf("more variables than the limit of %d", maxVars))
	default:
		c.addVar(&Var{Name: d.Name, At: d.At, Type: c.typeOf(d.Type), Title: d.Comment})
	}
}

// redeclared checks that a name which is declared again has the same type.
func (c *checker) redeclared(d *syntax.Decl, now, before *types.Type) {
	if !c.unify(d.At, now, before) {
		c.errs.Addf(d.At, "%s is declared here with %s, and elsewhere with %s", d.Name, now, before)
	}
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
		member, condition := set.Args[0], set.Args[1]
		c.context = context{slots: c.slots, scope: &scope{name: member.Text, v: v}}
		formula := *c.formula(condition)
		formula.Alias = set.At
		formulas = append(formulas, &formula)
	}
	outer.slots = c.slots
	c.context = outer
	return formulas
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
	var all []string
	all = slices.AppendSeq(all, maps.Keys(p.vars))
	all = slices.AppendSeq(all, maps.Keys(p.funcs))
	all = slices.AppendSeq(all, maps.Keys(p.fields))
	all = slices.AppendSeq(all, maps.Keys(p.aliases))
	for key := range p.builtins {
		all = append(all, key.Name)
	}
	slices.Sort(all)
	all = slices.Compact(all)
	return slices.DeleteFunc(all, func(name string) bool { return !isWord(name) })
}

// isWord tells a name from an operator, and from one for internal use such as "row has".
func isWord(name string) bool {
	hasLetter := strings.ContainsAny(strings.ToLower(name), "abcdefghijklmnopqrstuvwxyzσγ")
	return hasLetter && !strings.Contains(name, " ")
}
