package graph

import (
	"fmt"
	"slices"

	"awndb/awn/source"
)

// A tally counts remarks on what was done to a dump, in the order in which they first came up.
type tally []remark

// A remark is a format with one %s, for a count of things.
type remark struct {
	format, thing string
	n             int
}

// add counts one more thing. Two calls of add("dropped %s", "self-link") read "dropped 2 self-links".
func (t *tally) add(format, thing string) {
	i := slices.IndexFunc(*t, func(r remark) bool { return r.format == format && r.thing == thing })
	if i < 0 {
		i = len(*t)
		*t = append(*t, remark{format: format, thing: thing})
	}
	(*t)[i].n++
}

// say adds a remark that counts nothing.
func (t *tally) say(text string) { *t = append(*t, remark{format: text}) }

// String writes each remark after a semicolon.
func (t tally) String() (s string) {
	for _, r := range t {
		if r.thing == "" {
			s += "; " + r.format
		} else {
			s += "; " + fmt.Sprintf(r.format, source.Count(r.n, r.thing))
		}
	}
	return s
}
