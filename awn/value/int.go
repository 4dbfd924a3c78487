package value

import "math"

// The headers of all integers. Which one a value points to tells ±∞ from the ends of int64.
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
	switch {
	case v.o != &infinite:
		return 0
	case v.n < 0:
		return -1
	}
	return 1
}

// signsDiffer reports whether just one of a and b is negative.
func signsDiffer(a, b int64) bool { return (a < 0) != (b < 0) }

// Add returns a + b. The sum of ∞ and −∞ is undefined.
func Add(a, b Value) Value {
	if a.Finite() && b.Finite() {
		sum := a.n + b.n
		rose := sum > a.n
		shouldRise := b.n > 0
		if rose != shouldRise { // it has wrapped around
			panic(ErrOverflow)
		}
		return Int(sum)
	}
	wantNumbers("Add", a, b)
	switch {
	case !a.Defined() || !b.Defined():
		return Value{}
	case a.sign() == -b.sign(): // ∞ and −∞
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
	fell := diff < a.n
	shouldFall := b.n > 0
	if fell != shouldFall { // it has wrapped around
		panic(ErrOverflow)
	}
	return Int(diff)
}

// Mul returns a × b. The product of 0 and ±∞ is undefined.
func Mul(a, b Value) Value {
	if a.Finite() && b.Finite() {
		product := a.n * b.n
		if a.n != 0 && product/a.n != b.n {
			panic(ErrOverflow)
		}
		if a.n == -1 && b.n == math.MinInt64 { // here the division above wraps around too
			panic(ErrOverflow)
		}
		return Int(product)
	}
	wantNumbers("Mul", a, b)
	switch {
	case a.n == 0 || b.n == 0: // zero or undefined
		return Value{}
	case signsDiffer(a.n, b.n):
		return NegInf
	}
	return Inf
}

// Div returns a / b rounded down. It is defined for finite a and b ≠ 0.
func Div(a, b Value) Value {
	switch {
	case !a.Finite() || !b.Finite() || b.n == 0:
		wantNumbers("Div", a, b)
		return Value{}
	case b.n == -1: // the only divisor that can overflow
		return Mul(a, b)
	case a.n%b.n != 0 && signsDiffer(a.n, b.n): // Go rounds towards zero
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
	if r != 0 && signsDiffer(r, b.n) {
		r += b.n
	}
	return Int(r)
}
