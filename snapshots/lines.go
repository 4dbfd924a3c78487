package snapshots

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/history"
	"awndb/awn/source"
	"awndb/awn/value"
)

// A branch's block of steps has three kinds of line. Format version 1 has only the first.
//
//	guard B PROCESS_HELLO:1 = 7                a step
//	83 steps by random 5, digest 5f0c11a2      a tally of steps that a policy chooses
//	state 100, digest 9e3779b9                 a witness of the state that has been reached

// A digest is the part of a hash that a line has.
type digest uint32

func digestOf(hash uint64) digest { return digest(hash >> 32) }

func (d digest) String() string { return fmt.Sprintf("%08x", uint32(d)) }

// A tally stands for some steps that a policy chooses.
type tally struct {
	steps  int
	policy debug.Policy
	trail  digest // of those steps
}

// maxTally bounds the steps of one line, and so the work before a digest shows that it is in vain.
const maxTally = 100_000

// A witness says what a state is, by its number on the branch.
type witness struct {
	state int
	hash  digest
}

var (
	tallyLine   = regexp.MustCompile(`^(\d+)\s+steps?\s+by\s+([^,]*),\s*digest\s+([[:xdigit:]]{8})$`)
	witnessLine = regexp.MustCompile(`^state\s+(\d+)\s*,\s*digest\s+([[:xdigit:]]{8})$`)
)

func tallyText(p history.Passage) string {
	return fmt.Sprintf("%s by %s, digest %s", source.Count(p.To-p.From, "step"), p.By, digestOf(uint64(p.Trail)))
}

func witnessText(p history.Passage) string {
	return fmt.Sprintf("state %d, digest %s", p.To, digestOf(p.State))
}

// isTally and isWitness report what a line that is not empty is meant to be, even if it is damaged.

func isTally(line string) bool   { return '0' <= line[0] && line[0] <= '9' }
func isWitness(line string) bool { return strings.HasPrefix(line, "state") }

func parseTally(line string) (t tally, err error) {
	parts := tallyLine.FindStringSubmatch(line)
	if parts == nil {
		return t, fmt.Errorf("found %q, want N steps by POLICY, digest DIGEST", source.Clip(line))
	}
	t.steps, err = strconv.Atoi(parts[1])
	if err != nil || t.steps > maxTally {
		return t, fmt.Errorf("found %s steps on one line, want at most %d", source.Clip(parts[1]), maxTally)
	}
	t.trail = parseDigest(parts[3])
	t.policy, err = debug.ParsePolicy(parts[2])
	return t, err
}

func parseWitness(line string) (w witness, err error) {
	if parts := witnessLine.FindStringSubmatch(line); parts != nil {
		w.hash = parseDigest(parts[2])
		w.state, err = strconv.Atoi(parts[1])
		if err == nil {
			return w, nil
		}
	}
	return w, fmt.Errorf("found %q, want state N, digest DIGEST", source.Clip(line))
}

func parseDigest(eightDigits string) digest {
	n, _ := strconv.ParseUint(eightDigits, 16, 32) // they always fit
	return digest(n)
}

// Three apostrophes in a node's name would end the block of steps, so any two are written apart.
const (
	apostrophes = `''`
	parted      = `'\'`
)

// A speller writes or reads the steps of one branch in turn. It keeps the last pick of each
// move, since a large set is written as its change from that one: "as before - {1} + {9}".
type speller struct {
	net   *awn.Network
	picks map[awn.Move]value.Value
}

func newSpeller(net *awn.Network) speller { return speller{net, map[awn.Move]value.Value{}} }

func (s speller) write(line []byte, step awn.Step) []byte {
	before := s.remember(step)
	return s.net.AppendStep(line, step, before)
}

// read returns the zero Step if the line is none.
func (s speller) read(line string) (awn.Step, error) {
	step, err := s.net.ParseStep(line, s.last)
	if err != nil {
		return awn.Step{}, err
	}
	s.remember(step)
	return step, nil
}

// remember records a step's pick and returns the one before.
func (s speller) remember(step awn.Step) value.Value {
	if !step.Pick.Defined() {
		return step.Pick
	}
	before := s.last(step.Move)
	step.Proc = 0 // the text leaves it out
	s.picks[step.Move] = step.Pick
	return before
}

func (s speller) last(move awn.Move) value.Value {
	move.Proc = 0
	return s.picks[move]
}
