package snapshots

import (
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
	"awndb/scenarios/document"
)

// On an edited model a policy may choose other steps, and a replay is to take the saved ones.
// So the saved model runs beside the edited one. It turns each tally into its steps, which
// are then replayed as if the file had them written out. And it shows where the two runs part.

// An original is the saved model on the saved scenario. It keeps no history, only the states in which branches fork.
type original struct {
	*awn.Machine
	forks  map[place]*awn.State // nil for those that it has not passed
	shared []*sharedVar

	// For the current branch.
	written          speller // reads the lines that are steps
	unfolded, edited speller // write the steps of a tally, and read them for the edited model
}

// newOriginal returns nil if the saved scenario cannot be built, or is the one that is to run.
func (d *decoder) newOriginal(top document.Table) *original {
	saved, err := scenario(top, d.earlier)
	if err != nil {
		return nil
	}
	sameRules := readRules(top) == todaysRules || len(saved.Corrections()) == 0
	if sameRules && sameText(saved.Files, d.Net.Files) && saved.Filled() == d.Scenario.Filled() {
		return nil
	}
	o := &original{Machine: saved.NewMachine(saved.Start), forks: map[place]*awn.State{}}
	o.shared = sharedVars(saved.Network, d.Net)
	for _, branch := range top.Get("branch").List() {
		o.forks[forkOf(branch)] = nil
	}
	return o
}

func sameText(a, b []*source.File) bool {
	return slices.EqualFunc(a, b, func(a, b *source.File) bool { return a.Text == b.Text })
}

// forkOf looks ahead at where a branch forks. It leaves any damage to be found when the branch has its turn.
func forkOf(branch document.Value) (fork place) {
	keys, _ := branch.Data().(map[string]any)
	for key, data := range keys {
		n, _ := data.(int64)
		switch strings.ToLower(key) {
		case "parent":
			fork.branch = n
		case "fork":
			fork.step = int(n)
		}
	}
	return fork
}

// summonOriginal puts the original in the state with which the branch begins, if it has been there.
func (r *replay) summonOriginal(fork place) {
	o := r.saved
	if o == nil {
		return
	}
	state := o.Start
	if r.branch.Fork > 0 {
		state = o.forks[fork]
	}
	if state == nil {
		return
	}
	invested := o.Invested()
	o.Reset(state)
	o.Invest(invested) // the fork was made after a jump, which granted as much
	o.written = newSpeller(o.Network)
	o.unfolded = newSpeller(o.Network)
	o.edited = newSpeller(r.reader)
	r.original = o
	r.compareAtFork()
}

// followWritten has the original take the step on a line, which the edited model has just taken.
func (r *replay) followWritten(line string) {
	if r.original == nil {
		return
	}
	step, err := r.original.written.read(line)
	var e awn.Effect
	if err == nil {
		e, err = r.original.Apply(step)
	}
	if err != nil { // the step was made for the edited model
		r.original = nil
		return
	}
	r.followed(e)
}

// followed comes after a step that both models have taken.
func (r *replay) followed(e awn.Effect) {
	here := place{r.id, r.branch.Len()}
	if _, isFork := r.original.forks[here]; isFork {
		r.original.forks[here] = r.original.Freeze()
	}
	r.compareAfter(e)
}

// passOn has the edited model take a step of a tally that the original has just taken.
func (r *replay) passOn(e awn.Effect, by debug.Policy) error {
	line := r.original.unfolded.write(nil, e.Step)
	if err := r.step(string(line), r.original.edited, by); err != nil {
		return err
	}
	r.followed(e)
	return nil
}
