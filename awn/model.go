// Package awn interprets the timed process algebra T-AWN.
//
// A [Model] is compiled from text. A [Network] runs it on named nodes, and has
// a first [State]. A [Machine] lists the transitions that are enabled in a
// state and takes them. Models, networks and states never change, so any number
// of machines may share them.
package awn

import (
	"fmt"
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/internal/eval"
	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
)

// A Model is a checked and compiled specification.
type Model struct {
	Files     []*source.File
	Vars      []*Var // by slot; the first is now
	Processes []*Process
	Sites     []*Site // by ID

	// Compositions are the entries of NODE. A node runs the first unless its scenario names another.
	Compositions []*Composition

	decls             []*syntax.Decl
	checked           *check.Program
	code              *eval.Program
	initial, defaults []setting
	constraints       []constraint
	views             []*View
	viewErrors        source.Errors
	warnings          source.Errors
	earlier           bool // see CompileAsSaved
	labelled          map[label]*Site
	delayType         *types.Type // of a tick's pick
	severalSenders    bool        // more than one process of a node can transmit
}

// clockSlot is the slot of the variable now.
const clockSlot = 0

// A Var is a variable of the processes.
type Var struct {
	Name  string
	Slot  int // its place in a valuation
	Type  *types.Type
	Title string // the comment on its declaration
	Group string // the alias that lists it as a parameter, such as σ
}

// A Process is a named process.
type Process struct {
	Name   string
	At     source.Span // its whole definition
	Lines  []int       // Lines[n-1] is the line of the file that has line number n
	Params []*Var
	Body   *Site
}

// A setting gives the variable in a slot a value.
type setting struct {
	slot  int
	value eval.Expr
}

// Compile checks and compiles the files of a model; see [ReadFiles] for finding them.
// A model that only declares some of its functions compiles too: see [Model.Missing].
func Compile(files []*source.File) (*Model, error) { return compileBy(false, files) }

// CompileAsSaved is Compile by the rules that held before the [Network.Corrections].
// It is for replaying the runs that were saved then.
func CompileAsSaved(files []*source.File) (*Model, error) { return compileBy(true, files) }

func compileBy(earlier bool, files []*source.File) (*Model, error) {
	decls, err := parse(files, syntax.ParseFile)
	if slices.ContainsFunc(decls, isView) || err != nil {
		// A model that makes sense with VIEWS as a name of its own means that.
		if m, err := compileWithoutViews(earlier, files); err == nil {
			return m, nil
		}
	}
	if err != nil {
		return nil, err
	}
	return compile(earlier, files, decls)
}

func isView(d *syntax.Decl) bool { return d.Block == syntax.Views }

func compileWithoutViews(earlier bool, files []*source.File) (*Model, error) {
	decls, err := parse(files, syntax.ParseFileWithoutViews)
	if err != nil {
		return nil, err
	}
	return compile(earlier, files, decls)
}

func parse(files []*source.File, parseFile func(*source.File, *source.Errors) []*syntax.Decl) ([]*syntax.Decl, error) {
	var errs source.Errors
	var decls []*syntax.Decl
	for _, f := range files {
		decls = append(decls, parseFile(f, &errs)...)
	}
	return decls, errs.Err()
}

func compile(earlier bool, files []*source.File, decls []*syntax.Decl) (*Model, error) {
	checked, err := check.Model(files, decls, eval.Builtins(), earlier)
	if err != nil {
		return nil, err
	}
	c := eval.Compile(checked)
	m := &Model{Files: files, decls: decls, checked: checked, code: c.Program, warnings: slices.Clone(checked.Warnings), earlier: earlier}
	for _, v := range checked.Vars {
		m.Vars = append(m.Vars, &Var{Name: v.Name, Slot: v.Slot, Type: v.Type, Title: v.Title, Group: v.Group})
	}
	m.compileProcesses(c)
	for _, s := range checked.Initial {
		m.initial = append(m.initial, setting{s.Var.Slot, c.Expr(s.Value)})
	}
	for _, s := range checked.Defaults {
		m.defaults = append(m.defaults, setting{s.Var.Slot, c.Expr(s.Value)})
	}
	for _, e := range checked.Constraints {
		m.constraints = append(m.constraints, compileConstraint(c, e))
	}
	m.shareOutStart()
	m.compileViews(decls)
	m.warnOfSelfInProperties()
	if m.lacks() != nil {
		return m, nil // what is missing may be the cause of any error in c.Errs
	}
	return m, c.Errs.Err()
}

// Var returns the variable of that name, or nil.
func (m *Model) Var(name string) *Var {
	if i := slices.IndexFunc(m.Vars, func(v *Var) bool { return v.Name == name }); i >= 0 {
		return m.Vars[i]
	}
	return nil
}

// Process finds a process by its name.
func (m *Model) Process(name string) (*Process, error) {
	var names []string
	for _, p := range m.Processes {
		names = append(names, p.Name)
		if p.Name == name {
			return p, nil
		}
	}
	return nil, fmt.Errorf("there is no process %s%s", name, source.Suggest(name, slices.Values(names)))
}

// Names returns the names that an expression may use, sorted.
func (m *Model) Names() []string { return m.checked.Names() }

// Constants returns the types of the constants that a scenario may set.
func (m *Model) Constants() map[string]*types.Type {
	all := map[string]*types.Type{}
	for _, f := range m.checked.Funcs {
		if f.Role == check.Constant {
			all[f.Name] = f.Result
		}
	}
	return all
}

// IsMessage reports whether t is MSG or, if packets are lists, the type of their elements.
func (m *Model) IsMessage(t *types.Type) bool {
	msg := m.checked.Msg.Actual()
	if msg.Kind == types.List {
		msg = msg.Elem()
	}
	return t.Actual() == msg
}
