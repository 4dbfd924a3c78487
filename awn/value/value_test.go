package value_test

import (
	"math"
	"math/big"
	"testing"

	"awndb/awn/value"
)

// outcome returns the result of an operation, or else what it panics with.
func outcome(op func(a, b value.Value) value.Value, a, b int64) (result any) {
	defer func() {
		if r := recover(); r != nil {
			result = r
		}
	}()
	return op(value.Int(a), value.Int(b))
}

func TestArithmeticIsExactOrRefused(t *testing.T) {
	edges := []int64{
		math.MinInt64, math.MinInt64 + 1, -1 << 32, -7, -2, -1,
		0, 1, 2, 7, 1 << 31, 1 << 32, math.MaxInt64 - 1, math.MaxInt64,
	}
	floor := func(z, a, b *big.Int) *big.Int { // Div rounds down only for a positive divisor
		sign := big.NewInt(int64(b.Sign()))
		return z.Div(new(big.Int).Mul(a, sign), new(big.Int).Abs(b))
	}
	for name, op := range map[string]struct {
		got  func(a, b value.Value) value.Value
		want func(z, a, b *big.Int) *big.Int
	}{
		"+": {value.Add, (*big.Int).Add},
		"-": {value.Sub, (*big.Int).Sub},
		"*": {value.Mul, (*big.Int).Mul},
		"/": {value.Div, floor},
		"%": {value.Mod, func(z, a, b *big.Int) *big.Int { return z.Sub(a, z.Mul(b, floor(z, a, b))) }},
	} {
		for _, a := range edges {
			for _, b := range edges {
				var want any = value.ErrOverflow
				if b == 0 && (name == "/" || name == "%") {
					want = value.Value{}
				} else if exact := op.want(new(big.Int), big.NewInt(a), big.NewInt(b)); exact.IsInt64() {
					want = value.Int(exact.Int64())
				}
				if got := outcome(op.got, a, b); got != want {
					t.Errorf("%d %s %d is %v, want %v", a, name, b, got, want)
				}
			}
		}
	}
}

func TestFormats(t *testing.T) {
	v := value.Data(&value.Tag{Name: "TC"},
		value.Addr(0, "Büro"), value.Addr(1, "10.0.0.1"), value.Text("a\"b"),
		value.Set(value.Inf, value.Int(-1), value.NegInf),
		value.List(value.Tuple(value.True, value.Data(&value.Tag{Name: "LOST"}))))
	json, _ := v.MarshalJSON()
	for got, want := range map[string]string{
		v.String():   `TC(Büro, "10.0.0.1", "a\"b", {-∞, -1, ∞}, [(true, LOST)])`,
		v.Brief(5):   `TC(B…`,
		string(json): `{"TC":["Büro","10.0.0.1","a\"b",["-inf",-1,"inf"],[[true,"LOST"]]]}`,
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestNamesAreQuotedUnlessTheyArePlainWords(t *testing.T) {
	for name, want := range map[string]string{"a": "a", "é_1": "é_1", "1a": `"1a"`, "_a": `"_a"`, "a-b": `"a-b"`} {
		if got := value.Quote(name); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAListWithOtherElementsIsAList(t *testing.T) {
	elems := []value.Value{value.Int(1), value.Int(2)}
	if got := value.List().With(elems); !value.Equal(got, value.List(elems...)) {
		t.Errorf("got %s", got)
	}
}

func TestUndefinedIsBelowNumbersAndHasNoSum(t *testing.T) {
	var undefined value.Value
	if value.Compare(undefined, value.Int(0)) >= 0 {
		t.Error("undefined is not below a number")
	}
	if value.Add(undefined, value.Inf).Defined() || value.Add(value.Inf, undefined).Defined() {
		t.Error("undefined has a sum")
	}
}
