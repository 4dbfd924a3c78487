// Package syntax parses the model language.
package syntax

import "awndb/awn/source"

// An Op is the form of an expression: one of these constants, or an operator
// as the scanner spells it, such as "&", "<=" or "∪".
type Op string

// The forms that are not operators, with their Args.
const (
	Name    Op = "name"    // none
	Number  Op = "number"  // none
	String  Op = "string"  // none
	Call    Op = "call"    // the arguments
	Tuple   Op = "tuple"   // the elements
	List    Op = "list"    // the elements
	Set     Op = "set"     // the members
	Collect Op = "collect" // head, condition
	Forall  Op = "forall"  // binders, body; a binder is a pattern, perhaps with ∈ or ⊆ and a set
	Exists  Op = "exists"  // likewise
	Lambda  Op = "lambda"  // likewise
	Let     Op = "let"     // pattern or function head, value, body
	If      Op = "if"      // condition, then, else
	Update  Op = "update"  // tuple or function, field or argument, value
	Apply   Op = "apply"   // a value that is a function, argument
	Dot     Op = "dot"     // node; Text is the variable
	Negate  Op = "negate"  // number
)

// An Expr is an expression or a pattern. Types are written as expressions too:
// Name, Tuple, List, Set for Pow, "->", and ":" for a named field.
type Expr struct {
	Op   Op
	At   source.Span
	Text string // of a name, number or string; the function of a call
	Args []*Expr

	height int
}

// A Form is a kind of process expression.
type Form uint8

// The forms of process expression, with their Exprs and Next.
const (
	Choice    Form = iota // none; the alternatives
	Guard                 // formula; continuation
	Assign                // variable, value; continuation
	Invoke                // the arguments; none
	Broadcast             // message; continuation
	Groupcast             // receivers, message; continuation
	Unicast               // receiver, message; continuation, perhaps another for failure
	Send                  // message; continuation
	Receive               // variable; continuation
	Deliver               // data; continuation
)

// A Proc is a process expression.
type Proc struct {
	Form  Form
	At    source.Span // without the continuation
	Name  string      // of the process invoked
	Exprs []*Expr
	Next  []*Proc
}

// A Block is the heading under which a declaration stands.
type Block string

// The blocks.
const (
	Includes    Block = "INCLUDES"
	Types       Block = "TYPES"
	Variables   Block = "VARIABLES"
	Constants   Block = "CONSTANTS"
	Functions   Block = "FUNCTIONS"
	Aliases     Block = "ALIASES"
	Processes   Block = "PROCESSES"
	Node        Block = "NODE"
	Initial     Block = "INITIAL"
	Defaults    Block = "DEFAULTS"
	Constraints Block = "CONSTRAINTS"
	Choices     Block = "CHOICES"
	Properties  Block = "PROPERTIES"
	Views       Block = "VIEWS"
)

// A Decl is one entry of a block. Its block decides which fields it has.
type Decl struct {
	Block   Block
	Name    string      // or an operator; a NODE need not have one
	At      source.Span // of the name
	Head    source.Span // the left side of a definition
	Whole   source.Span
	Comment string      // the comment that ends its line
	Type    *Expr       // declared or defining type
	Cases   []*Expr     // constructors, as calls on types
	Params  []*Expr     // patterns of a function, names of a process
	Value   *Expr       // right side; for a refined type, {x | formula}
	Quoted  source.Span // the text of an alias
	Body    *Proc
	Chain   []*Proc // the processes of a node
	Lines   []int   // the lines of the file that Body's line numbers count
}
