package snapshots

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
	"awndb/awn/value"
)

// stumble reports a line whose step cannot be taken, beside the steps that can.
func (r *replay) stumble(line string, step awn.Step, cause error) {
	place := r.place()
	if r.edited {
		place = ""
	}
	was := r.savedLine(line)
	enabled := r.enabled(step.Move)
	switch {
	case errors.Is(cause, awn.ErrNoOption):
		was, enabled = r.picksApart(step)
	case step.Kind.OfProcess() && r.edited:
		was = r.spelled(step.Move, "")
	}
	text := fmt.Sprintf("%sbranch %d stops before step %d: %s\n  was:     %s", place, r.branch.ID, r.branch.Len()+1, reason(cause), was)
	if enabled != nil {
		text += "\n  enabled: " + strings.Join(enabled, "\n           ")
	}
	r.warn("%s", text)
}

// reason returns the cause of a failure on one line, without its place in the model.
func reason(err error) string {
	if e, ok := errors.AsType[*source.Error](err); ok {
		return e.Cause
	}
	return source.Cause(err)
}

// savedLine returns a line of steps, with the statement that it meant if the model has been edited since.
func (d *decoder) savedLine(line string) string {
	text := source.Clip(source.Printable(line))
	if d.earlier == nil {
		return text
	}
	kind, label := kindAndLabel(line)
	if old, err := debug.ParseLine(d.earlier, label); err == nil && kind != "inject" && kind != "set" {
		var statements []string
		for _, s := range old.Sites(d.earlier) {
			statements = append(statements, s.At.Phrase())
		}
		text += "  " + source.Clip(strings.Join(statements, " ")) + "  (before the edit)"
	}
	return text
}

// kindAndLabel picks a line of steps apart. For "guard A GROW:1.2 = 7" it returns "guard" and "GROW:1".
func kindAndLabel(line string) (kind, label string) {
	kind, rest, _ := strings.Cut(line, " ")
	_, rest = source.CutWord(rest) // the node
	label, _, _ = strings.Cut(strings.TrimSpace(rest), " ")
	label, _, _ = strings.Cut(label, ".")
	return kind, label
}

// spelled writes a move as the model now numbers it, with a pick, and with its statement if the model has been edited.
func (d *decoder) spelled(move awn.Move, pick string) string {
	text := string(d.Net.AppendStep(nil, awn.Step{Move: move}, value.Value{}))
	if pick != "" {
		text += " = " + pick
	}
	if site := d.Net.Site(move); site != nil && d.edited {
		text += "  " + source.Clip(site.At.Phrase())
	}
	return text
}

// enabled lists the first few moves that can be taken. It is nil if the wanted one is
// among them, since then it failed on its way.
func (d *decoder) enabled(wanted awn.Move) (texts []string) {
	const shown = 8
	moves, _ := d.Machine().Enabled(nil) // with an error, there are none to show
	isWanted := func(move awn.Move) bool {
		move.Proc = 0 // the text leaves it out
		return move == wanted
	}
	if slices.ContainsFunc(moves, isWanted) {
		return nil
	}
	for _, move := range moves[:min(len(moves), shown)] {
		texts = append(texts, d.spelled(move, ""))
	}
	if len(moves) > shown {
		texts = append(texts, fmt.Sprintf("and %d more", len(moves)-shown))
	}
	if texts == nil {
		return []string{"nothing"}
	}
	return texts
}

// picksApart writes a step whose pick is refused, and the first options that its move has.
func (d *decoder) picksApart(step awn.Step) (was string, enabled []string) {
	const shown = 3
	picks, _ := d.Machine().Options(step.Move, shown) // with an error, there are none to show
	texts := debug.Contrast(append([]value.Value{step.Pick}, picks...)...)
	refused, options := texts[0], texts[1:]
	for i, text := range options {
		if !picks[i].Defined() {
			text = ""
		}
		enabled = append(enabled, d.spelled(step.Move, text))
	}
	return d.spelled(step.Move, refused), enabled
}
