package search

import (
	"awndb/awn"
	"awndb/awn/value"
)

// A cast is the end of a transmission.
type cast struct {
	move  awn.Move
	msg   int32 // its number in the workshop
	dests value.Value
	nodes []int // the members of dests
}

func (c cast) hash() uint64 { return value.Mix(c.dests.Hash()+uint64(c.move.Node), uint64(c.msg)) }

func (c cast) equal(d cast) bool {
	return c.move == d.move && c.msg == d.msg && value.Equal(c.dests, d.dests)
}

// A workshop has all that is worked out about single nodes in an instant.
// Their clocks will never be the same again, so unless those are left aside, it is dropped after that.
type workshop struct {
	*finder
	catalogues []*catalogue // by node
	graphs     map[graphKind][]*graph
	values     numbering[value.Value]
	casts      numbering[cast]
	moves      []awn.Move // a buffer

	learned   int  // the states whose abilities have been worked out
	someDeaf  bool // in all members of some set, the node is not ready to receive
	someStuck bool // in some state it is not, and has no transition but casts
	loop      *loop
}

// A graphKind is what a node's steps depend on besides its state.
type graphKind struct {
	world   int // the same for all, unless the model chooses by the links
	reduces bool
}

func (f *finder) newWorkshop() *workshop {
	w := &workshop{
		finder: f,
		graphs: map[graphKind][]*graph{},
		values: newNumbering(value.Value.Hash, value.Equal),
		casts:  newNumbering(cast.hash, cast.equal),
	}
	for range f.Net.Nodes {
		w.catalogues = append(w.catalogues, newCatalogue())
	}
	return w
}

// graphsIn returns the graph of each node in a world.
func (w *workshop) graphsIn(id int) []*graph {
	kind := graphKind{reduces: !w.Unsettled && !w.world(id).packetDue()}
	if w.choosesByRange {
		kind.world = id
	}
	if w.graphs[kind] == nil {
		for node, c := range w.catalogues {
			g := &graph{catalogue: c, workshop: w, node: node, around: w.world(id).around, reduces: kind.reduces}
			g.results = map[cause]label{}
			w.graphs[kind] = append(w.graphs[kind], g)
		}
	}
	return w.graphs[kind]
}

func (w *workshop) numberCast(move awn.Move, s *awn.Sending) int {
	number := w.casts.number(cast{move: move, msg: int32(w.values.number(s.Msg)), dests: s.Dests})
	if c := &w.casts.items[number]; c.nodes == nil {
		for dest := range s.Dests.All() {
			c.nodes = append(c.nodes, dest.Index())
		}
	}
	return number
}

// injection returns the effect of a packet from the scenario, or of an added one.
func (w *workshop) injection(packet awn.Step) effect {
	return effect{kind: inject, arg: int32(w.values.number(packet.Pick))}
}

// castStep returns a cast as a step, given the way in which each receiver takes it and how many it has.
func (w *workshop) castStep(c cast, wayOf func(node int) (way, ways int)) awn.Step {
	step := awn.Step{Move: c.move}
	pick := value.Empty
	for _, node := range c.nodes {
		if way, ways := wayOf(node); ways > 1 {
			pick = pick.Store(w.Net.Addr(node), value.Int(int64(way+1)))
			step.Pick = pick
		}
	}
	return step
}
