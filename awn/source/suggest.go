package source

import (
	"cmp"
	"fmt"
	"iter"
	"strings"
)

// Suggest returns "; did you mean X?" for the known name nearest to name,
// or "" if none is near.
func Suggest(name string, known iter.Seq[string]) string {
	best, edits := Nearest(name, known)
	allowed := (len(name) + 2) / 3 // a third of its length, rounded up
	keepsNothing := edits >= len(name)
	if best == "" || edits > allowed || keepsNothing {
		return ""
	}
	return fmt.Sprintf("; did you mean %s?", Printable(best))
}

// Nearest returns the known name that the fewest edits make of name, letter case aside, and their
// number. Of equally near names it takes one with the same first letter, and then the first in sorted order.
func Nearest(name string, known iter.Seq[string]) (best string, edits int) {
	wanted := fold(name)
	otherInitial := func(candidate string) int { // 0 or 1
		letters := fold(candidate)
		return distance(wanted[:min(len(wanted), 1)], letters[:min(len(letters), 1)])
	}
	for candidate := range known {
		d := distance(wanted, fold(candidate))
		if best != "" && d > edits {
			continue
		}
		tieBreak := cmp.Or(cmp.Compare(otherInitial(candidate), otherInitial(best)), cmp.Compare(candidate, best))
		if best == "" || d < edits || tieBreak < 0 {
			best = candidate
			edits = d
		}
	}
	return best, edits
}

// fold returns the characters by which a name is compared: its first ones, in lower case.
func fold(name string) []rune {
	const compared = 64 // bytes, which keeps distance quick
	start := name[:min(len(name), compared)]
	return []rune(strings.ToLower(start))
}

// distance counts the insertions, deletions, changes and swaps of neighbours that make b of a.
//
// It fills a table in which row i, column j has the distance from a[:i] to b[:j]. A cell
// follows from cells to its left and in the two rows above, so only three rows are kept.
func distance(a, b []rune) int {
	twoAbove := make([]int, len(b)+1)
	above := make([]int, len(b)+1)
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		twoAbove, above, row = above, row, twoAbove // the oldest row is used again
		row[0] = i + 1
		for j := range b {
			if a[i] == b[j] {
				row[j+1] = above[j]
				continue
			}
			byDeleting := above[j+1] + 1
			byInserting := row[j] + 1
			byChanging := above[j] + 1
			row[j+1] = min(byDeleting, byInserting, byChanging)
			swapped := i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j]
			if swapped {
				bySwapping := twoAbove[j-1] + 1
				row[j+1] = min(row[j+1], bySwapping)
			}
		}
	}
	return row[len(b)]
}
