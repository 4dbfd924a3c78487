package awn_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"awndb/awn"
	"awndb/awn/value"
)

// A function's comprehensions remember their last result, revise it, and look up
// leading fields. Each is held against a query that gives them no chance to.
func TestComprehensionsEqualAPlainEvaluation(t *testing.T) {
	cases := []struct{ head, pattern, condition string }{
		{"r", "r", "c(r) > k"},
		{"r", "r", "c(r) + 3 > k"},
		{"r", "r", "k - 3 <= c(r)"},
		{"r", "(r, y, z)", "z < k + 3"},
		{"r", "r", "k + 3 >= c(r)"},
		{"r", "r", "a(r) != k"},
		{"r", "r", "a(r) != k | b(r) != 2"},
		{"r", "r", "a(r) != 6 / k"},
		{"r", "r", "!(a(r) = 6 / k)"},
		{"r", "r", "!(a(r) != 6 / k) & b(r) = 1"},
		{"r", "r", "exists (x, _, _) in t. x = a(r)"},
		{"r", "r", "forall q in s. a(q) != b(r) | c(q) != k"},
		{"r[c := 0]", "r", "a(r) = k"},
		{"r[c := k]", "r", "b(r) > 1"},
		{"c(r)", "r", "true"},
		{"12 / c(r)", "r", "b(r) != k"},
		{"(x, z)", "(x, y, z)", "y >= k"},
		{"(x, y)", "(x, y, z)", "z != k"},
		{"(a(r), c(r) % 2)", "r", "b(r) > 5"},
		{"(a(r), b(r), w)", "r", "(c(r), w, _) in t"},
		{"(b(r), a(r))", "r", "c(r) > 2"},
		{"(y, z)", "(k, y, z)", "y = 2"},
		{"x", "(x, x, _)", "true"},
		{"(x, w)", "(x, y, z)", "(y, w, _) in t"},
		{"card({q in t | a(q) = x})", "(x, _, _)", "true"},
	}
	text := `TYPES: ROW = (a: Int, b: Int, c: Int)
VARIABLES: s, t: Pow(ROW); k: Int; row: ROW
proc P(s, t, k) := [row = row] (
    [[s := s union {row}]] P(s, t, k)
  + [[s := {r in s | a(r) != a(row) | b(r) != b(row)} union {row}]] P(s, t, k)
  + [[s := s \ {min({r in s | r >= row} union {max(s)})}]] P(s, t, k)
  + [[t := {row} union {r in t | c(r) != c(row)}]] P(s, t, k)
  + [[k := c(row)]] P(s, t, k) )
NODE: P({(x, y, (x + y) % 5) | x in 0..7, y in 0..7}, {}, 1)
FUNCTIONS:
`
	for i, c := range cases {
		text += fmt.Sprintf("f%d(s, t, k) := {%s | %s in s & (%s)}\n", i, c.head, c.pattern, c.condition)
	}
	s := started(t, text, "A")
	eval := func(text string) value.Value {
		q, err := s.Query(text, nil)
		if err != nil {
			t.Fatal(err)
		}
		v, err := s.Eval(q, awn.Home{})
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
	r := rand.New(rand.NewPCG(3, 4))
	lines := []int{5, 6, 2, 3, 4, 2, 3, 4, 2, 3, 4} // of the assignments; mostly those that change s
	for range 300 {
		assign := fmt.Sprint("assign A P:", lines[r.IntN(len(lines))])
		pickRow := fmt.Sprintf("guard A P:1 = (%d, %d, %d)", r.IntN(8), r.IntN(8), r.IntN(5))
		for _, step := range []string{pickRow, assign} {
			if err := s.do("take", step); err != nil {
				t.Fatal(step, err)
			}
		}
		// A union may replace rows at one go.
		for _, added := range []string{"{}", "t", "{(k, 1, 1), (k, 9, 9)}", "{(1 / 0, 1, 1)}"} {
			const filter = "{r in s | a(r) != k | b(r) > 3}"
			got := eval(filter + " union " + added)
			want := eval(added + " union " + filter)
			if !value.Equal(got, want) {
				t.Fatalf("with %s and k = %s:\ngot  %s\nwant %s", added, eval("k"), got, want)
			}
		}
		for i, c := range cases {
			pattern := strings.Replace(c.pattern, "_", "u", 1)
			plain := fmt.Sprintf("{%s | m in s & %s = m & (%s)}", c.head, pattern, c.condition)
			got := eval(fmt.Sprintf("f%d(s, t, k)", i))
			want := eval(plain)
			if !value.Equal(got, want) {
				t.Fatalf("%v with k = %s:\ngot  %s\nwant %s", c, eval("k"), got, want)
			}
		}
	}
}
