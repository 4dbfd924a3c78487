// Package check resolves the names and infers the types of a model. Its result
// is a Program of a few kinds of node, with aliases, local functions, clauses
// and "for all" rewritten away.
package check

import (
	"slices"

	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A Program is a checked model.
type Program struct {
	Files       []*source.File
	Vars        []*Var // the variables of processes, by slot; the first is now
	Funcs       []*Func
	Processes   []*Process
	Terms       []*Term // by ID
	Nodes       []Composition
	Initial     []Setting
	Defaults    []Setting
	Choices     []Setting
	Constraints []*Expr
	Msg, Data   *types.Type
	Newpkt      *Func // the constructor of application packets, if there is one
	Warnings    source.Errors
	OnlyTexts   bool // the model gives DATA constructors, but would run without them

	// Corrections are the places that early releases read otherwise, each with how those did. Their
	// snapshots are replayed by those earlier rules, if the program was checked for that.
	Corrections source.Errors

	names
}

// clockSlot is the slot of the variable now.
const clockSlot = 0

// A Composition is an entry of NODE.
type Composition struct {
	Name  string // may be ""
	At    source.Span
	Calls []*Term // from the left
}

// A Setting gives a variable a value.
type Setting struct {
	At    source.Span
	Var   *Var
	Value *Expr
}

// A Var is a variable of the processes, or else local to a function or formula.
type Var struct {
	Name   string
	At     source.Span
	Type   *types.Type
	Title  string // the comment on its declaration
	Group  string // the alias that lists it, such as σ
	Slot   int    // in a valuation or a frame
	Global bool
	For    *Var // the process variable that a guard binds through this local one
}

// A Role says what a Func is.
type Role uint8

// The roles.
const (
	Function Role = iota
	Constant      // without parameters; a scenario may set it
	Property      // without parameters; it looks at the whole network
)

// A Func is a function, constructor, constant or property.
type Func struct {
	Name   string
	At     source.Span
	Role   Role
	Doc    string
	Slot   int // in Program.Funcs
	Params []*Var
	Result *types.Type
	Body   *Expr      // nil if only declared
	Tag    *value.Tag // of a constructor
	Used   bool

	Presumed bool   // it is a constructor only because it has no definition
	Merged   string // why a constant that would be a symbol of its own is a number, or ""

	signatures []*syntax.Decl
	goesByName bool    // it is chosen as an operator is; see applies
	calls      []*Expr // in the model
	patterns   int     // how many of those are patterns
}

// An Op is a kind of expression.
type Op uint8

// The kinds of expression, with their Args.
const (
	Const   Op = iota // none
	Quoted            // none; a node or application data called Name, by its Type
	Ref               // none
	Call              // the arguments of Func
	Prim              // the arguments of the built-in called Name, or of a tuple, list or set
	Field             // tuple or constructor
	Update            // tuple, new value of the field
	If                // condition, then, else
	Let               // pattern, value, body, and perhaps what to do if the pattern fails
	Not               // formula
	And               // formulas
	Or                // formulas
	Exists            // formula
	Collect           // head, formula
	Observe           // node, whose Var is read
)

// An Expr is a typed expression.
type Expr struct {
	Op    Op
	At    source.Span
	Type  *types.Type
	Args  []*Expr
	Name  string
	Value value.Value
	Var   *Var
	Func  *Func
	Index []int       // of a field; for a constructor's, by the rank of its tag, or -1
	Binds []*Var      // of Let, Exists and Collect
	Alias source.Span // the name by which the text refers to it
	Head  source.Span // of a Let that is a clause of a function: its left side
	Of    *Expr       // the formula of which it is the Negation

	Free   []*Var // the variables it reads and does not bind
	Frame  int    // the local slots it needs
	Height int
	Size   int // about how many operations it has
}

// Is reports whether e applies the built-in of that name.
func (e *Expr) Is(name string) bool { return e.Op == Prim && e.Name == name }

// Reads reports whether any of vars is free in e.
func (e *Expr) Reads(vars ...*Var) bool {
	return slices.ContainsFunc(e.Free, func(v *Var) bool { return slices.Contains(vars, v) })
}

// Measure fills in Free, Frame, Height and Size from the parts of e, and returns e.
func (e *Expr) Measure() *Expr {
	if e.Op == Ref {
		e.Free = []*Var{e.Var}
		if !e.Var.Global {
			e.Frame = e.Var.Slot + 1
		}
	}
	for _, v := range e.Binds {
		e.Frame = max(e.Frame, v.Slot+1)
	}
	for _, a := range e.Args {
		e.Frame = max(e.Frame, a.Frame)
		e.Height = max(e.Height, a.Height+1)
		e.Size = min(e.Size+a.Size+1, maxWork)
		for _, v := range a.Free {
			if !slices.Contains(e.Free, v) && !slices.Contains(e.Binds, v) {
				e.Free = append(e.Free, v)
			}
		}
	}
	return e
}

// Negation returns ¬e, with the sign moved inside connectives.
func Negation(e *Expr) *Expr {
	n := &Expr{At: e.At, Type: e.Type, Of: e}
	switch e.Op {
	case Not:
		return e.Args[0]
	case And:
		n.Op = Or
		n.Args = negations(e.Args)
	case Or:
		n.Op = And
		n.Args = negations(e.Args)
	default:
		n.Op = Not
		n.Args = []*Expr{e}
	}
	return n.Measure()
}

func negations(formulas []*Expr) (list []*Expr) {
	for _, e := range formulas {
		list = append(list, Negation(e))
	}
	return list
}

// Operands returns the operands of a nest of And or of Or, or else e alone.
func (e *Expr) Operands(op Op) (list []*Expr) {
	if e.Op != op {
		return []*Expr{e}
	}
	for _, a := range e.Args {
		list = append(list, a.Operands(op)...)
	}
	return list
}

// Matches reports whether e is a pattern for the unbound variables in it: one
// of them, or a tuple, list or constructor of such patterns and of expressions without any.
func (e *Expr) Matches(unbound []*Var) bool {
	if e.Op == Ref || !e.Reads(unbound...) {
		return true
	}
	if !e.Builds() {
		return false
	}
	for _, a := range e.Args {
		if !a.Matches(unbound) {
			return false
		}
	}
	return true
}

// Builds reports whether e makes a tuple, a list or a constructor of its Args.
func (e *Expr) Builds() bool {
	if e.Op == Call {
		return e.Func.Tag != nil
	}
	return e.Is("tuple") || e.Is("list") || e.Is(":")
}

// A Process is a named process.
type Process struct {
	Name   string
	At     source.Span // the whole definition
	Params []*Var
	Body   *Term
	Head   source.Span
	Lines  []int // for each of its line numbers, the line of the file
}

// A Term is a process expression. See [syntax.Form] for Exprs and Next; the
// variable of an assignment or receive is Var, and a guard's formula is an
// Exists that binds what the guard binds.
type Term struct {
	ID      int
	Form    syntax.Form
	At      source.Span
	Process *Process // nil in a Composition
	Line    int
	Exprs   []*Expr
	Var     *Var
	Callee  *Process
	Parent  *Term
	Next    []*Term
	Bound   []*Var // the variables that have values here; the clock always has one, listed or not
}
