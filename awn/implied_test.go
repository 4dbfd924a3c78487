package awn_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"awndb/awn/value"
)

const impliedModel = `
VARIABLES: x, y: Int
CONSTANTS: top := 3
FUNCTIONS: within(n, low) := low <= n & n <= top
proc P() := [%s] [false] P()
NODE: P()
CHOICES: x := 0`

// variants returns the picks that a search tries for the first step, and whether it takes those to be all.
func (s *session) variants(t *testing.T) (picks []value.Value, areAll bool) {
	first, err := s.First()
	if err == nil {
		picks, err = s.Variants(first.Move, 10_000)
	}
	if err != nil {
		t.Fatal(err)
	}
	return picks, s.Assumed() == nil
}

func TestBoundsThatOnlyFollowFromTheGuard(t *testing.T) {
	const open = -1
	for guard, want := range map[string]int{
		"0 <= x <= y <= 3":                10,
		"x >= 0 & y >= 0 & x + y = 3":     4,
		"!(x < 1 | x > 4)":                4,
		"let z = x + 1 in 2 <= z <= 5":    4,
		"within(x, -2)":                   6,
		"x + 1 in 1..top":                 3,
		"-x <= 3 & x * 2 <= 3":            5,
		"!within(x, 2)":                   open,
		"0 <= x & x <= y & x < 3":         open,
		"0 <= x + 1 & !(x + 1 > 1 / 0)":   open,
		"0 <= x + 1 & x + 1 <= infinity":  open,
		"0 <= x + 1 & x + 1 <= top * top": 10,
	} {
		picks, areAll := started(t, fmt.Sprintf(impliedModel, guard), "A").variants(t)
		if areAll != (want != open) || areAll && len(picks) != want {
			t.Errorf("[%s] has %v (all: %t), want %d", guard, picks, areAll, want)
		}
	}
}

func TestVariantsThatAreTakenToBeAllAreAll(t *testing.T) {
	const far = 200 // beyond any corner of a bounded polygon with these numbers
	r := rand.New(rand.NewPCG(22, 4))
	complete := 0
	for range 300 {
		var conjuncts []string
		var rows [][3]int // a * x + b * y <= c, which 0, 0 meets
		for range 5 {
			row := [3]int{r.IntN(5) - 2, r.IntN(5) - 2, r.IntN(6)}
			rows = append(rows, row)
			sum := strings.NewReplacer("0 * x", "0", "0 * y", "0").Replace(fmt.Sprintf("%d * x + %d * y", row[0], row[1]))
			conjuncts = append(conjuncts, fmt.Sprintf("%s <= %d", sum, row[2]))
		}
		guard := "x + 0 >= 0 & y + 0 >= 0 & " + strings.Join(conjuncts, " & ")
		picks, areAll := started(t, fmt.Sprintf(impliedModel, guard), "A").variants(t)
		if !areAll {
			continue
		}
		complete++
		want := 0
		for x := 0; x <= far; x++ {
			for y := 0; y <= far; y++ {
				if !slices.ContainsFunc(rows, func(row [3]int) bool { return row[0]*x+row[1]*y > row[2] }) {
					want++
				}
			}
		}
		if len(picks) != want {
			t.Fatalf("[%s] has %d options, and a search tries %v", guard, want, picks)
		}
	}
	if complete < 100 {
		t.Errorf("only %d guards were found to be bounded", complete)
	}
}
