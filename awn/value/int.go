package value

import "math"

var finite, infinite = newHeader(IntKind, 0, 1), newHeader(IntKind, 0, 1)

// The infinities.
var (
	Inf    = Value{math.MaxInt64, &infinite}
	NegInf = Value{math.MinInt64, &infinite}
)

// ErrOverflow is the panic for a result outside 64 bits.
const ErrOverflow Error = "integer overflow: the result does not fit in 64 bits"

// Int returns the integer n.
func Int(n int64) Value { return Value{n, &finite} }

// Int returns the number of an integer; for ±∞, the largest or smallest int64.
func (v Value) Int() int64 {
	if v.o != &finite && v.o != &infinite {
		panic(misuse{"Int", v})
	}
	return v.n
}

// wantNumbers panics unless each operand is an integer or undefined.
func wantNumbers(method string, a, b Value) {
	for _, v := range [...]Value{a, b} {
		if v.Defined() && v.Kind() != IntKind {
			panic(misuse{method, v})
		}
	}
}

// Finite reports whether v is an integer other than ±∞.
func (v Value) Finite() bool { return v.o == &finite }

// sign is ±1 for ±∞ and otherwise 0.
func (v Value) sign() int {
	if v.o != &infinite {
		return 0
	}
	return int(v.n>>63) | 1
}

// Add returns a + b. The sum of ∞ and −∞ is undefined.
func Add(a, b Value) Value {
	if a.Finite() && b.Finite() {
		sum := a.n + b.n
		if (sum > a.n) != (b.n > 0) {
			panic(ErrOverflow)
		}
		return Int(sum)
	}
	wantNumbers("Add", a, b)
	switch {
	case a.o == nil || b.o == nil || a.sign() == -b.sign():
		return Value{}
	case a.Finite():
		return b
	}
	return a
}

// Sub returns a − b.
func Sub(a, b Value) Value {
	if !a.Finite() || !b.Finite() {
		wantNumbers("Sub", a, b)
		if b.Finite() {
			return a
		}
		return Add(a, Mul(Int(-1), b))
	}
	diff := a.n - b.n
	if (diff < a.n) != (b.n > 0) {
		panic(ErrOverflow)
	}
	return Int(diff)
}

// Mul returns a × b. The product of 0 and ±∞ is undefined.
func Mul(a, b Value) Value {
	if a.Finite() && b.Finite() {
		product := a.n * b.n
		if a.n != 0 && (product/a.n != b.n || a.n == -1 && b.n == math.MinInt64) {
			panic(ErrOverflow)
		}
		return Int(product)
	}
	wantNumbers("Mul", a, b)
	switch {
	case a.n == 0 || b.n == 0:
		return Value{}
	case (a.n < 0) == (b.n < 0):
		return Inf
	}
	return NegInf
}

// Div returns a / b rounded down. It is defined for finite a and b ≠ 0.
func Div(a, b Value) Value {
	switch {
	case !a.Finite() || !b.Finite() || b.n == 0:
		wantNumbers("Div", a, b)
		return Value{}
	case b.n == -1:
		return Mul(a, b)
	case a.n%b.n != 0 && (a.n < 0) != (b.n < 0):
		return Int(a.n/b.n - 1)
	}
	return Int(a.n / b.n)
}

// Mod returns the remainder of Div, which has the sign of b.
func Mod(a, b Value) Value {
	if !a.Finite() || !b.Finite() || b.n == 0 {
		wantNumbers("Mod", a, b)
		return Value{}
	}
	r := a.n % b.n
	if r != 0 && (r < 0) != (b.n < 0) {
		r += b.n
	}
	return Int(r)
}
