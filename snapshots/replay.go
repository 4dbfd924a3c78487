package snapshots

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/history"
	"awndb/awn/memory"
	"awndb/awn/source"
	"awndb/scenarios/document"
)

// How many steps a replay takes between two looks at the memory, and at the clock.
const (
	claimEvery = 512
	clockEvery = 16
)

// reportEvery is the time between two reports of progress.
const reportEvery = 50 * time.Millisecond

// A replay takes the steps of one branch.
type replay struct {
	*decoder
	branch *history.Branch
	id     int64       // of the branch, in the file
	length int         // that the branch should reach
	at     source.Span // the current line

	written   speller   // reads the lines that are steps
	original  *original // nil unless it can follow this branch
	witnessed int       // the last state that is known to be the saved one
}

// errBroken ends a branch before its last saved step. A warning has said why.
var errBroken = errors.New("the branch breaks off")

// branch replays one branch as far as it can.
func (d *decoder) branch(t document.Table) error {
	id := t.Get("id").Int(0, 1)
	fork := place{branch: t.Get("parent").Int(0, 1), step: int(t.Get("fork").Int(0, 0))}
	length := int(t.Get("length").Int(0, 0))
	note := t.Get("note").String("")
	block := t.Get("steps").Block()
	if !t.Get("steps").Exists() {
		t.Errorf("this branch is cut short: it ends before its steps")
	} else if d.branches[id] != nil {
		t.Get("id").Errorf("there is a branch %d already", id)
	}
	if t.Err() != nil {
		return nil // the caller finds it in the document
	}

	d.require(t, "this branch", "length", "nothing shows whether it is complete")

	b := d.Branch() // a session starts with its first branch; the others fork
	if len(d.branches) > 0 {
		d.require(t, "this branch", "fork", "it starts from step 0")
		parent, reached := d.find(fork)
		if !reached {
			d.warn("branch %d is left out: the step at which it forks could not be replayed", id)
			return nil
		}
		if err := d.Goto(parent, fork.step); err != nil {
			return err
		}
		b = d.Fork()
	}
	d.branches[id] = b
	b.Note = source.Printable(note)

	r := &replay{decoder: d, branch: b, id: id, length: length, written: newSpeller(d.reader), witnessed: b.Fork}
	r.summonOriginal(fork)
	err := r.lines(block)
	if err == errBroken {
		d.broken[b] = true
		return nil
	}
	return err
}

// lines replays a block of steps.
func (r *replay) lines(block source.Span) error {
	r.at = block
	for line := range strings.Lines(block.Text()) {
		r.at.End = r.at.Start + len(line)
		if !strings.HasSuffix(line, "\n") && r.at.End == len(r.at.File.Text) {
			break // cut off, perhaps into another step
		}
		err := r.line(strings.TrimSpace(line))
		if errors.Is(err, memory.ErrSpent) {
			return fmt.Errorf("%s: cannot replay step %d: %w", source.Printable(r.at.File.Name), r.branch.Len()+1, err)
		}
		if err != nil {
			return err
		}
		r.at.Start = r.at.End
	}
	if r.branch.Len() < r.length {
		r.warn("%sbranch %d is cut short: step %d is missing", r.place(), r.id, r.branch.Len()+1)
		return errBroken
	}
	return nil
}

func (r *replay) line(line string) error {
	switch {
	case line == "":
		return nil
	case isTally(line):
		return r.tally(line)
	case isWitness(line):
		r.witness(line)
		return nil
	}
	if err := r.mayGoOn(); err != nil {
		return err
	}
	line = strings.ReplaceAll(line, parted, apostrophes)
	if err := r.step(line, r.written, r.guesses...); err != nil {
		return err
	}
	r.followWritten(line)
	return nil
}

// place returns the start of a warning about the current line.
func (r *replay) place() string { return fmt.Sprintf("%s:%d: ", r.at.File.Name, r.at.Line()) }

// mayGoOn comes before each step. It reports progress, and returns an error if the whole replay must end.
func (r *replay) mayGoOn() error {
	if r.progress != nil && r.begun%clockEvery == 0 && time.Since(r.reported) > reportEvery {
		r.reported = time.Now()
		r.progress(r.howFar())
	}
	if r.ctx.Err() != nil {
		return fmt.Errorf("%s: interrupted while %s", source.Printable(r.at.File.Name), r.howFar())
	}
	r.begun++
	if r.begun%claimEvery == 1 {
		return memory.Claim(0)
	}
	return nil
}

func (r *replay) howFar() string {
	text := fmt.Sprintf("replaying step %d of %d", r.branch.Len(), r.length)
	if r.promised > 1 {
		text += fmt.Sprintf(" on branch %d of %d", len(r.branches), r.promised)
	}
	return text
}

// step takes the step on a line. It counts as one by a policy, if one of those given would choose it.
func (r *replay) step(line string, spelling speller, policies ...debug.Policy) error {
	due, _ := r.Net.DuePacket(&r.Machine().State)
	step, err := spelling.read(line)
	if err == nil {
		_, err = r.Retake(step, policies...)
	}
	if mayLackWork(err) {
		_, err = r.Retake(step, policies...) // the failure has counted as a jump
	}
	if errors.Is(err, memory.ErrSpent) {
		return err
	}
	if err != nil {
		r.stumble(line, step, err)
		return errBroken
	}
	r.noteTextPacket(due)
	if r.passed != nil {
		r.passed[r.Net.Site(step.Move)] = true
	}
	return nil
}

// mayLackWork reports whether an error may come from the work budget. When the step was first
// taken it may have followed a jump in the history, which grants more, so it is worth another try.
func mayLackWork(err error) bool {
	_, inEvaluation := errors.AsType[*source.Error](err)
	return inEvaluation
}

// witness warns if the state is not the one that a line says. Of several such states, it names the first.
func (r *replay) witness(line string) {
	w, err := parseWitness(line)
	if err != nil {
		r.warn("%s%v", r.place(), err)
		return
	}
	taken := r.branch.Len()
	if w == (witness{taken, digestOf(r.asItRan().Freeze().Hash())}) {
		r.witnessed = taken
		return
	}
	if r.strayed {
		return
	}
	r.strayed = true
	if w.state != taken {
		r.warn("%sthis line is for state %d, but branch %d has %s before it", r.place(), w.state, r.id, source.Count(taken, "step"))
		return
	}
	r.warn("%s%s of branch %d lead to another state than the one that was saved; the file has been changed",
		r.place(), someSteps(r.witnessed+1, taken), r.id)
}

// asItRan returns the machine that runs the saved model.
func (r *replay) asItRan() *awn.Machine {
	if r.original != nil {
		return r.original.Machine
	}
	return r.Machine()
}

func someSteps(first, last int) string {
	if first >= last {
		return fmt.Sprint("the steps up to ", last)
	}
	return fmt.Sprintf("the steps %d to %d", first, last)
}
