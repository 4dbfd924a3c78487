package history

import (
	"slices"

	"awndb/awn"
)

// moves is a list of moves, most of which take four bytes.
type moves struct {
	full [][]packed     // the first ones, in blocks that are never copied
	rest []packed       // the others
	odd  []at[awn.Move] // those that do not fit, by their places from 1
}

// block is the number of moves in each full block.
const block = 1 << 12

// A packed move has, from its lowest bit on, the kind, the process, the node and the site.
// Zero, which has no kind, stands for one that does not fit.
type packed uint32

const (
	kindBits = 4
	procBits = 3
	nodeBits = 13

	procShift = kindBits
	nodeShift = procShift + procBits
	siteShift = nodeShift + nodeBits
)

func pack(m awn.Move) packed {
	p := packed(m.Kind) | packed(m.Proc)<<procShift | packed(m.Node)<<nodeShift | packed(m.Site)<<siteShift
	if p.move() != m {
		return 0
	}
	return p
}

func (p packed) move() awn.Move {
	return awn.Move{
		Kind: awn.Kind(p % (1 << kindBits)),
		Proc: uint8(p >> procShift % (1 << procBits)),
		Node: int32(p >> nodeShift % (1 << nodeBits)),
		Site: int32(p >> siteShift),
	}
}

func (l *moves) len() int { return len(l.full)*block + len(l.rest) }

// at returns the move at an index from 0.
func (l *moves) at(i int) awn.Move {
	list := l.rest
	if i/block < len(l.full) {
		list = l.full[i/block]
	}
	if p := list[i%block]; p != 0 {
		return p.move()
	}
	return l.odd[upTo(l.odd, i)].value
}

func (l *moves) add(m awn.Move) {
	p := pack(m)
	l.rest = append(l.rest, p)
	if p == 0 {
		l.odd = append(l.odd, at[awn.Move]{l.len(), m})
	}
	if len(l.rest) == block {
		l.full = append(l.full, l.rest)
		l.rest = make([]packed, 0, block)
	}
}

// clipped returns the same list, with no room to spare in its arrays.
func (l *moves) clipped() moves {
	return moves{slices.Clip(l.full), slices.Clip(l.rest), slices.Clip(l.odd)}
}
