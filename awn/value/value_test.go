package value_test

import (
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"awndb/awn/value"
)

// Sets of pairs, however they were made, are held against maps. The numbers lie
// on both sides of what a tuple's initials can tell apart.
func TestSets(t *testing.T) {
	const side = 12
	numbers := []value.Value{value.NegInf}
	for _, n := range []int64{-9, -1, 0, 1, 2, 65532, 65533, 65534, 65535, 1 << 40} {
		numbers = append(numbers, value.Int(n))
	}
	numbers = append(numbers, value.Inf)
	pair := func(n int) value.Value { return value.Tuple(numbers[n/side], numbers[n%side]) }
	members := func(m map[int]bool) (list []value.Value) {
		for _, n := range slices.Sorted(maps.Keys(m)) {
			list = append(list, pair(n))
		}
		return list
	}
	r := rand.New(rand.NewPCG(1, 2))
	sets, refs := []value.Value{value.Empty}, []map[int]bool{{}}
	for range 3000 {
		i, j, x := r.IntN(len(sets)), r.IntN(len(sets)), r.IntN(side*side)
		a, b, key := sets[i], sets[j], pair(x).Elems()[:1]
		var got value.Value
		var in func(n int) bool
		switch r.IntN(7) {
		case 0:
			list := r.Perm(side * side)[:x]
			var items []value.Value
			for _, n := range slices.Concat(list, list[:x/2]) {
				items = append(items, pair(n))
			}
			got, in = value.Set(items...), func(n int) bool { return slices.Contains(list, n) }
		case 1:
			got, in = a.Union(b), func(n int) bool { return refs[i][n] || refs[j][n] }
		case 2:
			got, in = a.Intersect(b), func(n int) bool { return refs[i][n] && refs[j][n] }
		case 3:
			got, in = a.Minus(b), func(n int) bool { return refs[i][n] && !refs[j][n] }
		case 4:
			got, in = a.Filter(key, b.Has), func(n int) bool { return refs[i][n] && (n/side != x/side || refs[j][n]) }
		case 5:
			got, in = a.Store(key[0], pair(x).Elems()[1]), func(n int) bool { return n == x || refs[i][n] && n/side != x/side }
		default:
			got, in = a.Rebase(b), func(n int) bool { return refs[i][n] }
		}
		ref := map[int]bool{}
		for n := range side * side {
			if got.Has(pair(n)) != in(n) {
				t.Fatalf("%s is wrong about %s", got, pair(n))
			} else if in(n) {
				ref[n] = true
			}
		}
		want := value.Set(members(ref)...)
		if !value.Equal(got, want) || got.Weight() != want.Weight() || !slices.EqualFunc(got.Members(), members(ref), value.Equal) {
			t.Fatalf("got %s, want %s", got, want)
		}
		if list := members(ref); got.Len() != len(list) || len(list) > 0 &&
			(!value.Equal(got.Min(), list[0]) || !value.Equal(got.Max(), list[len(list)-1])) {
			t.Fatalf("%s has %d members from %s to %s", got, got.Len(), got.Min(), got.Max())
		}
		if list := members(ref); len(list) > 0 {
			seed := r.Uint64()
			drawn := got.Random(rand.New(rand.NewPCG(seed, 0)))
			if want := list[rand.New(rand.NewPCG(seed, 0)).IntN(len(list))]; !value.Equal(drawn, want) {
				t.Fatalf("drew %s from %s, want %s", drawn, got, want)
			}
		}
		if order := slices.Compare(slices.Sorted(maps.Keys(ref)), slices.Sorted(maps.Keys(refs[i]))); value.Compare(got, a) != order {
			t.Fatalf("%s and %s do not compare as %d", got, a, order)
		}
		if came, gone := got.Diff(a); !value.Equal(came, got.Minus(a)) || !value.Equal(gone, a.Minus(got)) {
			t.Fatalf("from %s to %s came %s and went %s", a, got, came, gone)
		}
		if found := got.Find(pair(x).Elems(), func(value.Value) bool { return true }); found != in(x) {
			t.Fatalf("%s finds %s: %t", got, pair(x), found)
		}
		sets, refs = append(sets, got), append(refs, ref)
	}
}

func TestArithmeticIsExactOrRefused(t *testing.T) {
	edges := []int64{math.MinInt64, math.MinInt64 + 1, -1 << 32, -7, -2, -1, 0, 1, 2, 7, 1 << 31, 1 << 32, math.MaxInt64 - 1, math.MaxInt64}
	floor := func(z, a, b *big.Int) *big.Int { // Div rounds down only for a positive divisor
		sign := big.NewInt(int64(b.Sign()))
		return z.Div(new(big.Int).Mul(a, sign), new(big.Int).Abs(b))
	}
	for name, op := range map[string]struct {
		got  func(a, b value.Value) value.Value
		want func(z, a, b *big.Int) *big.Int
	}{
		"+": {value.Add, (*big.Int).Add}, "-": {value.Sub, (*big.Int).Sub}, "*": {value.Mul, (*big.Int).Mul}, "/": {value.Div, floor},
		"%": {value.Mod, func(z, a, b *big.Int) *big.Int { return z.Sub(a, z.Mul(b, floor(z, a, b))) }},
	} {
		for _, a := range edges {
			for _, b := range edges {
				var got, want any = nil, value.ErrOverflow
				if b == 0 && (name == "/" || name == "%") {
					want = value.Value{}
				} else if exact := op.want(new(big.Int), big.NewInt(a), big.NewInt(b)); exact.IsInt64() {
					want = value.Int(exact.Int64())
				}
				func() {
					defer func() {
						if r := recover(); r != nil {
							got = r
						}
					}()
					got = op.got(value.Int(a), value.Int(b))
				}()
				if got != want {
					t.Errorf("%d %s %d is %v, want %v", a, name, b, got, want)
				}
			}
		}
	}
}

func TestFormats(t *testing.T) {
	v := value.Data(&value.Tag{Name: "TC"}, value.Addr(0, "Büro"), value.Addr(1, "10.0.0.1"), value.Text("a\"b"),
		value.Set(value.Inf, value.Int(-1), value.NegInf), value.List(value.Tuple(value.True, value.Data(&value.Tag{Name: "LOST"}))))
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
	if value.Compare(value.Value{}, value.Int(0)) >= 0 || value.Add(value.Value{}, value.Inf).Defined() || value.Add(value.Inf, value.Value{}).Defined() {
		t.Error("undefined is not below a number, or has a sum")
	}
}
