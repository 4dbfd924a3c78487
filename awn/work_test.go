package awn_test

import (
	"fmt"
	"strings"
	"testing"
)

// A short cut changes no result, so only the count of operations shows that it is taken. In each
// case a process goes round with a set of 2,000 rows, and a round must not cost a look at all.
func TestShortCutsSpareWork(t *testing.T) {
	const rows = 2000
	for _, c := range []struct{ name, function, next string }{
		{"a quantifier with the same inputs", "if exists r in s. c(r) < 0 then 1 else 0", "s"},
		{"a comprehension with the same inputs", "if {} = {r in s | c(r) % 2 = 0} then 0 else k", "s"},
		{"a comprehension in a comprehension's input", "if {} = {c(r) | r in {q in s | c(q) > 5}} then 0 else k", "s"},
		{"a union with the same inputs", "if {} = s ∪ s then 0 else k", "s"},
		{"a filter of a growing set", "if {} = {r in s | c(r) % 2 = 0} then 0 else 1", "s union {(-k, 0, k)}"},
		{"a filter that drops nothing", "if {} = {r in s | c(r) % 2 < 2} then 0 else 1", "s union {(-k, 0, k)}"},
		{"a map of a growing set", "if {} = {c(r) | r in s} then 0 else 1", "s union {(-k, 0, k)}"},
		{"a map of a shrinking set", "if {} = {(a(r), b(r)) | r in s} then 0 else 1", "s \\ {(0, 2 * k, 5000 + 2 * k)}"},
		{"an expiry", "if {} = {r in s | c(r) > k} then 0 else 1", "s"},
		{"an expiry the other way round", "if {} = {r in s | k <= c(r)} then 0 else 1", "s"},
		{"an upper limit", "if {} = {r in s | c(r) < 90000 - k} then 0 else 1", "s"},
		{"an expiry in a growing set", "if {} = {r in s | c(r) >= k} then 0 else 1", "s union {(-k, 0, 9000)}"},
		{"a row by its first field", "if {} = {r in s | a(r) = k} then 0 else 1", "s"},
		{"a row by two fields", "if {} = {r in s | k = b(r) & a(r) = 0} then 0 else 1", "s"},
		{"a row by a pattern", "if exists z. (0, k, z) in s then 1 else 0", "s"},
		{"a row by a pattern's variable", "if {} = {z | (x, y, z) in s & x = 0 & y = k} then 0 else 1", "s"},
		{"all rows but one", "if {} = {r in s | a(r) != k} then 0 else 1", "s"},
		{"all rows but one, by a pattern", "if {} = {(x, y, z) in s | x != k} then 0 else 1", "s"},
		{"an equation before a range", "if {} = {x | x >= 0 & x <= 9000 & (x = k | x = -k)} then 0 else 1", "s"},
		{"a negated disequation", "if {} = {x | x >= 0 & x <= 9000 & !(x != k)} then 0 else 1", "s"},
		{"a negated exclusion", "if {} = {x | x >= 0 & x <= 9000 & !(x notin {k})} then 0 else 1", "s"},
		{"a lazy set in a let", "let all = subsets({1, 2, 3, 4, 5, 6, 7, 8, 9, k}) in if {k} in all then 1 else 0", "s"},
		{"a small set against a large one", "if {} = s inter {(k, k, k)} then 0 else 1", "s"},
	} {
		t.Run(c.name, func(t *testing.T) {
			arguments := "s, k"
			if !strings.Contains(c.function, "k") {
				arguments = "s"
			}
			model := fmt.Sprintf(`TYPES: ROW = (a: Int, b: Int, c: Int)
VARIABLES: s: Pow(ROW); k, n: Int
FUNCTIONS: f(%s) := %s
proc P(s, k) := [[n := f(%[1]s)]] P(%[3]s, k + 1)
NODE: P({(if i %% 2 = 0 then 0 else i, i, 5000 + i) | i in 1..%d}, 1)`, arguments, c.function, c.next, rows)
			s := started(t, model, "A")
			const warmUp = 3 // rounds that fill the memos
			if err := s.steps(warmUp); err != nil {
				t.Fatal(err)
			}
			const rounds = 10
			before := s.Work()
			if err := s.steps(rounds); err != nil {
				t.Fatal(err)
			}
			if work := (s.Work() - before) / rounds; work > rows/4 {
				t.Errorf("a round takes %d operations", work)
			}
		})
	}
}
