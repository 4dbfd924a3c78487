package awn

import (
	"maps"
	"slices"
	"strings"

	"awndb/awn/internal/syntax"
)

// A process of an edited model is known by its name, unless its statements show that it has been renamed.

// renamedProcesses returns, for each process of a later version that had another name in the earlier one, that name.
// One that has only taken over the name of such a process gets a name that none had.
func renamedProcesses(earlier, later *Model) map[*Process]string {
	r := renaming{earlier: bodiesOf(earlier), later: bodiesOf(later), names: map[*Process]string{}, taken: map[string]bool{}}
	r.pairWhere(func(was, is body) bool { return was.Name == is.Name && slices.Equal(was.statements, is.statements) })
	r.pairWhere(func(was, is body) bool { return slices.Equal(was.statements, is.statements) && !r.isCopy(was, is) })
	r.pairWhere(func(was, is body) bool { return was.Name == is.Name })
	r.pairWhere(func(was, is body) bool {
		return 2*sharedStatements(was, is) > max(len(was.statements), len(is.statements))
	})
	if len(r.earlier) == 1 && len(r.later) == 1 {
		r.pairWhere(func(was, is body) bool {
			return sharedStatements(was, is) > 0 || len(was.statements) == len(is.statements)
		})
	}

	for _, is := range r.later {
		if r.taken[is.Name] {
			r.names[is.Process] = "new " + is.Name
		}
	}
	maps.DeleteFunc(r.names, func(p *Process, name string) bool { return p.Name == name })
	return r.names
}

// A body is a process with the texts of its statements, in which no process is named.
type body struct {
	*Process
	statements []string
}

func bodiesOf(m *Model) []body {
	statements := map[*Process][]string{}
	for _, s := range m.Sites {
		if s.form != syntax.Choice {
			statements[s.Process] = append(statements[s.Process], s.anonymousText())
		}
	}
	var bodies []body
	for _, p := range m.Processes {
		bodies = append(bodies, body{p, statements[p]})
	}
	return bodies
}

// anonymousText returns the text of a statement without the name of the process that it calls, if any.
func (s *Site) anonymousText() string {
	if s.callee == nil {
		return s.At.Phrase()
	}
	return strings.TrimPrefix(s.At.Phrase(), s.callee.Name)
}

// sharedStatements counts the statements of one body that the other has too.
func sharedStatements(a, b body) (shared int) {
	left := map[string]int{}
	for _, text := range a.statements {
		left[text]++
	}
	for _, text := range b.statements {
		if left[text] > 0 {
			left[text]--
			shared++
		}
	}
	return shared
}

// A renaming pairs the processes of two versions.
type renaming struct {
	earlier, later []body              // those that have no counterpart yet
	names          map[*Process]string // of each later one that has, the name of its counterpart
	taken          map[string]bool     // those names
}

// pairWhere gives each earlier process the first later one that fits, if both are still free.
func (r *renaming) pairWhere(fits func(was, is body) bool) {
	var unpaired []body
	for _, was := range r.earlier {
		i := slices.IndexFunc(r.later, func(is body) bool { return fits(was, is) })
		if i < 0 {
			unpaired = append(unpaired, was)
			continue
		}
		r.names[r.later[i].Process] = was.Name
		r.taken[was.Name] = true
		r.later = slices.Delete(r.later, i, i+1)
	}
	r.earlier = unpaired
}

// isCopy reports whether a later process is rather a new copy of an earlier one, which has been edited under its own name.
func (r *renaming) isCopy(was, is body) bool {
	nameStays := slices.ContainsFunc(r.later, func(other body) bool { return other.Name == was.Name })
	hadName := slices.ContainsFunc(r.earlier, func(other body) bool { return other.Name == is.Name })
	return nameStays && !hadName
}
