package graph

import (
	"fmt"
	"strings"
	"testing"
)

func TestGenerate(t *testing.T) {
	for formula, want := range map[string]string{
		"line:1":      "",
		"line:3":      "A>B:1 B>A:1 B>C:1 C>B:1",
		"ring:2":      "A>B:1 B>A:1",
		"ring:3":      "A>B:1 B>A:1 B>C:1 C>B:1 C>A:1 A>C:1",
		"star:3":      "A>B:1 B>A:1 A>C:1 C>A:1",
		"Grid: 2 X 2": "A>B:1 B>A:1 A>C:1 C>A:1 B>D:1 D>B:1 C>D:1 D>C:1",
		"random:4:7":  "A>B:1 B>A:9 B>C:1 C>B:1 B>D:6 D>B:1 A>D:3 D>A:1", // the same in every release
	} {
		g, err := Generate(formula)
		if err != nil || !IsFormula(formula) {
			t.Errorf("%s: %v", formula, err)
			continue
		}
		if got := links(g); got != want {
			t.Errorf("%s: got %s, want %s", formula, got, want)
		}
	}
}

func TestGeneratedSizes(t *testing.T) {
	for formula, want := range map[string]string{
		"complete:5":                    "A to E, 10 pairs",
		"grid:3":                        "A to I, 12 pairs",
		"grid:1×26":                     "A to Z, 25 pairs",
		"grid:9x3":                      "n0 to n26, 42 pairs",
		"random:5000:1":                 "n0 to n4999",
		"line:0":                        "needs a node",
		"line:-1":                       "want line:N",
		"line:5001":                     "limit of 5000",
		"grid:99999999999x99999999999":  "limit of 5000",
		"complete:5000":                 "limit of 100000",
		"random:3:18446744073709551616": "64 bits",
	} {
		g, err := Generate(formula)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprintf("%s to %s, %d pairs", g.Nodes[0], g.Nodes[len(g.Nodes)-1], g.pairs)
			if len(g.Around(0, MaxNodes).Nodes) != len(g.Nodes) {
				t.Errorf("%s is not connected", formula)
			}
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", formula, got, want)
		}
	}
}
