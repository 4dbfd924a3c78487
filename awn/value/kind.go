package value

import "fmt"

// Kind says what a value is.
type Kind uint8

// The kinds of value.
const (
	Undefined Kind = iota
	IntKind        // an integer or ±∞
	BoolKind
	AddrKind
	TextKind
	TupleKind
	ListKind
	DataKind // a constructor with its arguments
	SetKind
	LazyKind // a set given by a Family
)

// isRecord reports whether k is TupleKind, ListKind or DataKind, which are declared in a row.
func (k Kind) isRecord() bool { return TupleKind <= k && k <= DataKind }

var kindNames = [...]string{
	Undefined: "undefined", IntKind: "integer", BoolKind: "boolean", AddrKind: "address", TextKind: "text",
	TupleKind: "tuple", ListKind: "list", DataKind: "data", SetKind: "set", LazyKind: "lazy set",
}

// Kind returns the kind of v.
func (v Value) Kind() Kind {
	if v.o == nil {
		return Undefined
	}
	return v.o.kind
}

// A misuse is the panic for a method that is called on the wrong kind of value. It
// is a mistake in the program, where an [Error] is one in the model.
type misuse struct {
	method string
	value  Value
}

func (m misuse) Error() string {
	return fmt.Sprintf("value: %s called on a value of kind %s", m.method, kindNames[m.value.Kind()])
}
