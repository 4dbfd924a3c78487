package awn_test

import (
	"fmt"
	"strings"
	"testing"

	"awndb/awn"
)

// Each version is the body of a process, with | between its lines and P() after the last.
// want gives for each line of the first the one that it has become, or - if it is gone.
func TestStatementsAreFollowedThroughAnEdit(t *testing.T) {
	for _, c := range []struct{ name, before, after, want string }{
		{"a line above", "[[a := 1]]|[[b := 1]]", "[[c := 1]]|[[a := 1]]|[[b := 1]]", "2 3"},
		{"a line gone", "[[a := 1]]|[[b := 1]]|[[c := 1]]", "[[a := 1]]|[[c := 1]]", "1 - 2"},
		{"lines swapped", "[[a := 1]]|[[b := 1]]", "[[b := 1]]|[[a := 1]]", "2 1"},
		{"a line changed", "[true]|[[a := 1]]|[true]", "[true]|[[b := 2]]|[true]", "1 2 3"},
		{"changed and moved", "[true]|[[a := 1]]", "[true]|[[b := 7]]|[[a := 2]]", "1 3"},
		{"changed, before a line that stays", "[[a := 1]]|[[b := 1]]|[true]", "[false]|[[c := 1]]|[[b := 2]]|[true]", "2 3 4"},
		{"all changed", "[[a := 1]]|[true]", "[[b := 2]]|[false]", "1 2"},
		{"another form", "[true]|[[a := 1]]|[false]", "[true]|[1 = 1]|[false]", "1 - 3"},
		{"one of two equal lines gone", "[[a := 1]]|[true]|[[b := 1]]|[true]", "[[a := 1]]|[[b := 1]]|[true]", "1 - 2 3"},
		{"one more equal line", "[[a := 1]]|[true]|[[b := 1]]", "[true]|[[a := 1]]|[true]|[[b := 1]]", "2 3 4"},
		{"a row of equal lines", "[[a := 1]]|[true]|[true]|[true]|[true]|[true]", "[true]|[[a := 1]]|[true]|[true]|[true]|[true]|[true]", "2 3 4 5 6 7"},
		{"equal guards swapped", "[true] [[a := 1]] P()|+ [true] [[b := 1]]", "[true] [[b := 1]] P()|+ [true] [[a := 1]]", "2 1"},
		{"equal tails swapped and changed", "[1 = 1]|[true]|[[a := 1]] P()|+ [2 = 2]|[true]|[[a := 2]]", "[2 = 2]|[true]|[[a := 3]] P()|+ [1 = 1]|[true]|[[a := 4]]", "4 5 6 1 2 3"},
		{"alternatives after a changed line", "[[a := 1]] (|[true] P()|+ [false] P()) +|[1 = 1]", "[[a := 2]] (|[1 = 2] P()|+ [true] P()|+ [false] P()) +|[1 = 1]", "1 3 4 5"},
		{"changed alternatives", "[true] (|[1 = 1] P()|+ [2 = 2] P()) +|[false]", "[[a := 1]]|[true] (|[1 = 3] P()|+ [2 = 3] P()) +|[false]", "2 3 4 5"},
	} {
		t.Run(c.name, func(t *testing.T) {
			earlier, now := version(t, c.before), version(t, c.after)
			if got := linesBecome(earlier, now); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

// linesBecome says where the first statement of each line has gone.
func linesBecome(earlier, now *awn.Model) string {
	sites := now.SitesFor(earlier)
	var lines []string
	for _, s := range earlier.Sites {
		beginsLine := s.Line > len(lines)
		if !isStatement(s) || !beginsLine {
			continue
		}
		if became := sites[s.ID]; became == nil {
			lines = append(lines, "-")
		} else {
			lines = append(lines, fmt.Sprint(became.Line))
		}
	}
	return strings.Join(lines, " ")
}

func version(t *testing.T, body string) *awn.Model {
	model, err := compile("VARIABLES: a, b, c: Int\nNODE: P()\nproc P() := " + strings.ReplaceAll(body, "|", "\n ") + " P()")
	if err != nil {
		t.Fatal(err)
	}
	return model
}
