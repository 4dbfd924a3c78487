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
	funcs     map[string][]*Func // several, if the name is overloaded; an operator is a name too
	fields    map[string][]field // likewise
	aliases   map[string]*syntax.Decl
	processes map[string]*Process
	firstVars map[*Var]bool // those that a node starts with

	// These bear on what an operator means.
	setMinus     bool              // "-" may be on sets even where the types are not known yet
	namedNumbers map[string]bool   // the kinds of number on which one is defined
	renames      map[string]string // for B = A, the name A by B
}

// A field is a named part of a tuple or of constructors.
type field struct {
	at    source.Span
	of    *types.Type // the tuple, or what the constructors make
	typ   *types.Type
	index []int // see Expr.Index
}

// A checker checks a model, or one query about a model that has been checked.
type checker struct {
	*Program
	report
	fuel  int      // bounds the work, since aliases and types can multiply
	depth int      // of the expression being checked
	later []func() // give a type to what its use has left without one
	last  []func() // checks that wait until all types are inferred
	query *Scope   // nil while the model itself is checked

	pending   map[string]*syntax.Decl      // the definition of each declared type; nil if it is abstract
	again     map[string][]*syntax.Decl    // the further definitions of a type
	honoured  map[string]*syntax.Decl      // see redefine.go
	written   map[string][]*syntax.Decl    // the clauses that have a name
	clauses   map[*Func][]*syntax.Decl     // those that define a function
	defined   []*Func                      // those that have clauses, in the order of the first
	subtracts bool                         // it has a "-" for which numbers go first
	through   map[source.Span]*syntax.Expr // for each expression that an alias stands for, the last use of that alias
	texts     []*Expr                      // what stands in quotation marks, outside properties
	keepers   []source.Span                // see agreements
	tuples    map[*types.Type]*Expr        // those that are written out, by their types

	earlier bool // it goes by the rules from before the corrections; see Program.Corrections

	inference
	overloading
	context
}

func newNames(builtins map[Key]Builtin) names {
	return names{
		builtins:  builtins,
		types:     predeclared(),
		refined:   map[*types.Type][]*syntax.Expr{},
		vars:      map[string]*Var{},
		funcs:     map[string][]*Func{},
		fields:    map[string][]field{},
		aliases:   map[string]*syntax.Decl{},
		processes: map[string]*Process{},
		firstVars: map[*Var]bool{},
		renames:   map[string]string{},
	}
}

// functionBlocks are those that declare a Func.
var functionBlocks = []syntax.Block{syntax.Constants, syntax.Functions, syntax.Properties}

// model goes through the declarations in passes, so that their order in the text does not
// matter: first the types, then all other names, and last what those are defined as.
func (c *checker) model(decls []*syntax.Decl) {
	c.each(decls, c.noteType, syntax.Types)
	c.adoptRedefinitions()
	c.each(decls, c.resolveType, syntax.Types)
	c.each(decls, c.constructors, syntax.Types)
	c.Msg = c.namedType("MSG", source.Span{})
	c.Data = c.types["DATA"]

	c.addVar(&Var{Name: "now", Type: c.types["TIME"]})
	c.each(decls, c.declareVar, syntax.Variables)
	c.each(decls, c.declareAlias, syntax.Aliases)
	c.declareFuncs(decls)
	c.each(decls, c.declareProcess, syntax.Processes)
	c.each(decls, c.noteFirstVars, syntax.Node, syntax.Initial, syntax.Defaults)

	c.each(decls, c.refine, syntax.Types)
	c.defineFuncs()
	c.each(decls, c.defineProcess, syntax.Processes)
	c.each(decls, c.setting, syntax.Node, syntax.Initial, syntax.Defaults, syntax.Choices, syntax.Constraints)

	c.guarded()
	c.completeAbstractTypes()
	c.findNewpkt()
	c.last = append(c.last, c.doubtCalls)
}

// each calls do for the declarations of some blocks, in the order of the text.
func (c *checker) each(decls []*syntax.Decl, do func(*syntax.Decl), blocks ...syntax.Block) {
	for _, d := range decls {
		if slices.Contains(blocks, d.Block) {
			c.spend(d.At, 1)
			do(d)
		}
	}
}

func newChecker(p *Program) *checker {
	return &checker{
		Program:     p,
		report:      report{alike: map[string]*alike{}},
		fuel:        maxWork,
		pending:     map[string]*syntax.Decl{},
		again:       map[string][]*syntax.Decl{},
		written:     map[string][]*syntax.Decl{},
		clauses:     map[*Func][]*syntax.Decl{},
		through:     map[source.Span]*syntax.Expr{},
		tuples:      map[*types.Type]*Expr{},
		inference:   inference{chain: map[*types.Type]int{}, shaped: map[*types.Type]shaping{}, loose: map[*types.Type]bool{}},
		overloading: overloading{checked: map[*syntax.Expr]*Expr{}},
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
	c.decideOverloads(whereKnown)
	for _, check := range c.later {
		check()
	}
	c.later = nil
	c.decideOverloads(everywhere)
	for _, check := range c.last {
		check()
	}
	c.last = nil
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
		c.redeclareVar(d, old)
	case len(c.Vars) == maxVars:
		panic(d.At.Errorf("more variables than the limit of %d", maxVars))
	default:
		c.addVar(&Var{Name: d.Name, At: d.At, Type: c.typeOf(d.Type), Title: d.Comment})
	}
}

// redeclareVar checks that a variable which is declared again has the same type.
func (c *checker) redeclareVar(d *syntax.Decl, old *Var) {
	t := c.typeOf(d.Type)
	if !c.unify(d.At, t, old.Type) {
		c.errs.Addf(d.At, "%s is declared here with %s, and with %s %s", d.Name, t, old.Type, where(old.At))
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
		c.context = context{slots: c.slots, scope: &scope{name: member.Text, v: v}, refining: true}
		formula := c.formula(condition)
		formula.Alias = set.At
		formulas = append(formulas, formula)
	}
	outer.slots = c.slots
	c.context = outer
	return formulas
}

// variable finds a process variable.
func (c *checker) variable(name string, at source.Span) *Var {
	v := c.vars[name]
	if v == nil {
		c.errorOnce(at, "%s is not declared under VARIABLES%s", name, c.suggest(at, name, maps.Keys(c.vars)))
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
