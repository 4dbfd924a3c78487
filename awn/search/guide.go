package search

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/internal/gist"
	"awndb/awn/value"
)

// A guide follows the first policy, except for some deviations from it.
//
// A departure that is about order frees a node for an instant. The moves that involve a free node may come
// at any moment, while the others follow the first policy among themselves. Of the moves that this
// leaves, the guide takes the one that comes first in the run which is being simplified.
type guide struct {
	m      *awn.Machine
	plans  map[int]*plan      // by time
	script map[int][]awn.Move // the moves of that run, by time

	used  []*deviation // in the order in which they first made a difference
	words map[*deviation]wording
}

// A plan has the deviations of one instant.
type plan struct {
	additions []*deviation
	delays    []*deviation
	free      map[int]*deviation // by node
	picks     map[occurrence]*deviation

	taken map[awn.Move]int   // how often each move has been
	ranks map[awn.Move][]int // the places of each move in the script
}

// An occurrence is a move, when it is taken for the nth time in an instant, from 0.
type occurrence struct {
	move awn.Move
	nth  int
}

// A wording puts a departure into words.
type wording struct {
	text string
	weak bool // it names two moves that do not affect each other, and gives way to one that does not

	// If it is about order, text names the move that went first, and these the one that was passed over.
	passed     occurrence
	passedName string
}

func newGuide(m *awn.Machine, script map[int][]awn.Move, list []*deviation) *guide {
	g := &guide{m: m, plans: map[int]*plan{}, script: script, words: map[*deviation]wording{}}
	for _, d := range list {
		p := g.plans[d.time]
		if p == nil {
			p = &plan{free: map[int]*deviation{}, picks: map[occurrence]*deviation{}, taken: map[awn.Move]int{}}
			g.plans[d.time] = p
		}
		switch d.kind {
		case added:
			p.additions = append(p.additions, d)
		case delay:
			p.delays = append(p.delays, d)
		case freeNode:
			p.free[int(d.Node)] = d
		case otherPick:
			p.picks[occurrence{d.Move, d.nth}] = d
		}
	}
	return g
}

// use notes that a deviation has made a difference.
func (g *guide) use(d *deviation, w wording) {
	earlier, used := g.words[d]
	if !used {
		g.used = append(g.used, d)
	}
	if !used || earlier.weak && !w.weak {
		g.words[d] = w
	}
}

func say(format string, args ...any) wording { return wording{text: fmt.Sprintf(format, args...)} }

// departures returns those that have made a difference, in words.
func (g *guide) departures() (words []string) {
	for _, d := range g.used {
		if d.kind != added {
			words = append(words, g.sentence(d))
		}
	}
	return words
}

// sentence puts a departure into words. Only once the run is over is it known whether a move that was passed over came later.
func (g *guide) sentence(d *deviation) string {
	w := g.words[d]
	switch {
	case w.passedName == "":
		return fmt.Sprintf("%s at time %d", w.text, d.time)
	case g.plans[d.time].taken[w.passed.move] > w.passed.nth:
		return fmt.Sprintf("took %s before %s at time %d", w.text, w.passedName, d.time)
	}
	return fmt.Sprintf("took %s instead of %s at time %d", w.text, w.passedName, d.time)
}

func (g *guide) add() (awn.Step, bool) {
	p := g.plans[g.m.Time]
	if p == nil || len(p.additions) == 0 {
		return awn.Step{}, false
	}
	d := p.additions[0]
	p.additions = p.additions[1:]
	g.use(d, wording{})
	return d.Step, true
}

func (g *guide) choose(first awn.Step) (awn.Step, error) {
	p := g.plans[g.m.Time]
	if p == nil {
		return first, nil
	}
	if first.Kind == awn.Tick {
		return g.tick(p, first.Move)
	}
	step := awn.Step{Move: first.Move}
	if len(p.free) > 0 {
		moves, err := g.m.Enabled(nil)
		if err != nil {
			return first, err
		}
		step.Move = g.next(p, moves)
	}
	d := p.picks[occurrence{step.Move, p.taken[step.Move]}]
	p.taken[step.Move]++
	if d != nil {
		return g.repick(step, d)
	}
	return step, nil
}

// next chooses among the enabled moves of an instant in which some nodes are free.
func (g *guide) next(p *plan, moves []awn.Move) awn.Move {
	best, metBound := 0, false
	for i, move := range moves {
		if g.excuse(p, move) == nil {
			if metBound {
				continue
			}
			metBound = true
		}
		if g.rank(p, move) < g.rank(p, moves[best]) {
			best = i
		}
	}
	chosen := moves[best]
	for _, passed := range moves[:best] {
		d := cmp.Or(g.excuse(p, chosen), g.excuse(p, passed))
		if w, used := g.words[d]; used && !w.weak {
			continue
		}
		g.use(d, wording{
			text:       g.name(chosen),
			weak:       !g.compete(chosen, passed),
			passed:     occurrence{passed, p.taken[passed]},
			passedName: g.name(passed),
		})
	}
	return chosen
}

// rank returns where the script has the next occurrence of a move.
func (g *guide) rank(p *plan, move awn.Move) int {
	if p.ranks == nil {
		p.ranks = map[awn.Move][]int{}
		for place, scripted := range g.script[g.m.Time] {
			p.ranks[scripted] = append(p.ranks[scripted], place)
		}
	}
	if places := p.ranks[move]; p.taken[move] < len(places) {
		return places[p.taken[move]]
	}
	return math.MaxInt
}

// excuse returns the departure that frees a node which a move involves, or nil.
func (g *guide) excuse(p *plan, move awn.Move) *deviation {
	for _, node := range involved(g.m, move) {
		if d := p.free[node]; d != nil {
			return d
		}
	}
	return nil
}

// compete reports whether two enabled moves involve the same node.
func (g *guide) compete(a, b awn.Move) bool {
	nodes := involved(g.m, a)
	return slices.ContainsFunc(involved(g.m, b), func(node int) bool { return slices.Contains(nodes, node) })
}

// involved returns the nodes that an enabled move changes.
func involved(m *awn.Machine, move awn.Move) []int {
	nodes := []int{int(move.Node)}
	if move.Kind == awn.Cast {
		for d := range m.Proc(int(move.Node), int(move.Proc)).Sending.Dests.All() {
			nodes = append(nodes, d.Index())
		}
	}
	return nodes
}

// name says whose a move is and where, and which it is if its line offers several.
func (g *guide) name(move awn.Move) string {
	site := g.m.Site(move)
	where := site.String()
	at := g.m.Proc(int(move.Node), int(move.Proc)).At
	rivals := slices.DeleteFunc(at.Alternatives(), func(s *awn.Site) bool { return s.Line != site.Line })
	if i := slices.Index(rivals, site); i >= 0 && len(rivals) > 1 {
		where += fmt.Sprintf(", alternative %d", i+1)
	}
	return fmt.Sprintf("%s's %s (%s)", g.m.Addr(int(move.Node)), move.Kind, where)
}

func (g *guide) tick(p *plan, move awn.Move) (awn.Step, error) {
	step := awn.Step{Move: move, Pick: value.Empty}
	for _, d := range p.delays {
		more := awn.Step{Move: move, Pick: step.Pick.Union(value.Set(d.Pick))}
		ok, err := g.m.Accepts(more)
		if err != nil {
			return step, err
		}
		if ok {
			step = more
			g.use(d, say("delayed %s's %s", d.Pick.Key(), g.sender(d.Pick).At.Action()))
		}
	}
	return step, nil
}

// sender returns the process that a member of a tick's pick names: by its node, or by its node and its place.
func (g *guide) sender(name value.Value) *awn.Proc {
	node, proc := name.Key().Index(), 0
	if name.Kind() == value.TupleKind {
		proc = int(name.Elems()[1].Int()) - 1
	}
	for g.m.Proc(node, proc).Sending == nil {
		proc++
	}
	return g.m.Proc(node, proc)
}

// repick takes a departure's pick or, if its rows have changed since, the option with the same keys.
func (g *guide) repick(step awn.Step, d *deviation) (awn.Step, error) {
	const tried = 64
	first, err := g.m.Options(step.Move, 1)
	if err != nil || value.Equal(first[0], d.Pick) {
		return step, err
	}
	pick := d.Pick
	if ok, err := g.m.Accepts(awn.Step{Move: step.Move, Pick: pick}); err != nil {
		return step, err
	} else if !ok {
		picks, err := g.m.Options(step.Move, tried)
		i := slices.IndexFunc(picks, func(p value.Value) bool { return value.Equal(p.Keys(), d.Pick.Keys()) })
		if i <= 0 {
			return step, err
		}
		pick = picks[i]
	}
	step.Pick = pick
	if step.Kind != awn.Cast {
		g.use(d, say("%s picked %s (%s)", g.m.Addr(int(step.Node)), gist.Contrast(gist.Of, pick, first[0])[0], g.m.Site(step.Move)))
		return step, nil
	}
	var others []string
	for pair := range pick.Minus(first[0]).All() {
		others = append(others, fmt.Sprintf("%s's receive #%s", pair.Elems()[0], pair.Elems()[1]))
	}
	g.use(d, say("%s went to %s", g.name(step.Move), strings.Join(others, " and ")))
	return step, nil
}
