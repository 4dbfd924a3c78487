package source

import (
	"fmt"
	"iter"
	"strings"
)

// Suggest returns "; did you mean X?" for the known name nearest to name,
// or "" if none is near.
func Suggest(name string, known iter.Seq[string]) string {
	best, d := Nearest(name, known)
	if best == "" || d > (len(name)+2)/3 || d >= len(name) {
		return ""
	}
	return fmt.Sprintf("; did you mean %s?", Printable(best))
}

// Nearest returns the known name that the fewest edits make of name, letter
// case aside, and their number.
func Nearest(name string, known iter.Seq[string]) (best string, edits int) {
	fold := func(s string) []rune { return []rune(strings.ToLower(s[:min(len(s), 64)])) }
	for k := range known {
		if d := distance(fold(name), fold(k)); best == "" || d < edits || d == edits && k < best {
			best, edits = k, d
		}
	}
	return best, edits
}

// distance counts insertions, deletions, changes and swaps of neighbours.
func distance(a, b []rune) int {
	older := make([]int, len(b)+1)
	old := make([]int, len(b)+1)
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			row[j+1] = min(old[j+1], row[j], old[j]) + 1
			if a[i] == b[j] {
				row[j+1] = old[j]
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
