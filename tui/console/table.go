package console

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"awndb/awn/source"
)

// A Command is a row of the table.
type Command struct {
	names   string // the name, then its aliases
	args    string // for help and completion
	summary string
	reply   string // in JSON
	run     func(*call) (Reply, error)
}

// Name returns the command's full name.
func (c Command) Name() string { return strings.Fields(c.names)[0] }

// Usage says how the command is written.
func (c Command) Usage() string { return strings.TrimSpace(c.Name() + " " + c.args) }

// Summary says what it does.
func (c Command) Summary() string { return c.summary }

type group struct {
	title    string
	commands []Command
}

const position = "position"

// groups is a function because help, which it lists, reads it.
func groups() []group {
	return []group{
		{"Stepping", []Command{
			{"list ls", "", "lists the enabled transitions", `{"transitions": [{"n", "kind", "node", "at", "text"}]}`, (*call).list},
			{"options", "N [FROM]", "lists up to 100 options of transition N", `{"options": [{"k", "bind", "minimal"}], "more", "ignored"}`, (*call).options},
			{"take", "N [K | with VAR = EXPR]", "takes transition N with option K, or with a value that satisfies its guard", position, (*call).take},
			{"step s", "[N]", "takes N steps, chosen by the policy", position, (*call).step},
			{"tick t", "[N] [along]", "runs until N more ticks have passed and the state is settled; 0 settles this instant, and along follows the branch first", position, (*call).tick},
			{"policy", "[first | random SEED]", "sets how steps are chosen; first takes option 1 of transition 1", `{"policy"}`, (*call).policy},
			{"connect", "NODE NODE [METRIC [BACK]]", "links two nodes both ways; a link keeps its last metrics unless others are given", position, move("connect")},
			{"disconnect", "NODE NODE", "cuts both directions", position, move("disconnect")},
			{"inject", "NODE DATA NODE", "hands newpkt(DATA, the second node) to the first", position, move("inject")},
			{"back", "[N]", "rewinds N steps", position, along(-1)},
			{"forward redo", "[N]", "redoes N steps", position, along(+1)},
			{"goto", "STEP | MARK | time T | start | end", "goes to a step of this branch, to its last state at a time, or to a mark", position, (*call).jump},
		}},
		{"Looking", []Command{
			{"state", "[NODE]", "shows every variable, of all nodes or of one", `{"step", "time", "nodes": {NODE: {"range", "processes": [{"at", "vars", "sending"}]}}}`, (*call).state},
			{"print p", "EXPR", "evaluates an expression; A.ls is node A's variable", `{"value"}`, (*call).print},
			{"node", "[NODE]", "selects the node that commands and variables mean where they name none", `{"node"}`, (*call).selectNode},
			{"source", "PROCESS", "shows a process with its line numbers", `{"text"}`, (*call).source},
			{"history", "[N]", "shows what the last N steps did", `{"steps": [{"step", "time", "text"}]}`, (*call).history},
		}},
		{"Debugging", []Command{
			{"next n", "[NODE] [along]", "runs a node until it is back at its main choice, or has a real choice; along follows the branch first", position, (*call).next},
			{"decide d", "[NODE] [within N]", "runs to the next real decision, of any node or of that one: a pick that has an effect, or two branches of one process", position, (*call).decide},
			{"break b", "PROCESS:LINE [on NODE] [if EXPR]", "stops before a step that passes the line", `{"id"}`, stop("break", false)},
			{"watch w", "EXPR", "stops after a step that changes the value", `{"id"}`, stop("watch", false)},
			{"display", "EXPR", "keeps the value on show, as a disabled watch", `{"id"}`, stop("watch", true)},
			{"breakpoints stops", "", "lists the breakpoints and watches", `{"breakpoints": [{"id", "command", "enabled"}]}`, (*call).stops},
			{"delete clear unwatch", "ID | all", "removes a breakpoint or watch", "as breakpoints", (*call).delete},
			{"disable", "ID | all", "keeps a breakpoint or watch from stopping runs", "as breakpoints", switched(false)},
			{"enable", "ID | all", "lets a breakpoint or watch stop runs again", "as breakpoints", switched(true)},
			{"continue c", "[within N]", "runs to the next stop, along this branch and then by the policy", position, (*call).resume},
			{"advance", "[N]", "continues for at most N steps", position, (*call).advance},
			{"rcontinue rc", "", "goes back to the last stop", position, (*call).reverse},
			{"until u", "EXPR [within N]", "runs until the formula holds, along this branch and then by the policy; stops do not fire", position, (*call).until},
			{"why", "[NODE] PROCESS:LINE | EXPR", "explains a guard or a formula, down to the part that decides", `{"enabled", "holds", "text"}`, (*call).why},
			{"origin", "NODE.VAR [where EXPR] | NODE.VAR[KEY]", "finds the step that last changed a variable, or added the matching row or that entry, and the messages behind it",
				`{"step", "time", "node", "at", "row", "chain": [{"step", "time", "node", "at", "role", "message"}]}`, (*call).origin},
		}},
		{"Branches", []Command{
			{"branches", "", "lists the branches of the history", `{"branches": [{"id", "current", "parent", "fork", "steps", "time", "note"}]}`, (*call).branches},
			{"switch", "ID", "goes to the end of a branch", position, (*call).switchBranch},
			{"mark", "NAME [NOTE]", "names this state, with the selected node", position, (*call).mark},
			{"unmark", "MARK", "removes a mark", "as marks", (*call).unmark},
			{"marks", "", "lists the marks", `{"marks": [{"name", "branch", "step", "node", "note"}]}`, (*call).marks},
			{"tour", "[back]", "goes to the next mark in the order in which they were set, or to the one before", position, (*call).tour},
			{"diff", "MARK | STEP | branch ID", "shows how this state differs from that one", `{"changes": [{"node", "process", "var", "from", "to"}], "links", "properties", "control"}`, (*call).diff},
		}},
		{"Asking", []Command{
			{"properties", "[PROPERTY]", "shows which properties hold, or what breaks one", `{"properties": {NAME: Boolean}, "text"}`, (*call).properties},
			{"assert", "EXPR", "fails unless the formula holds", `{"value": true}`, (*call).assert},
			{"find", "EXPR within N [states MAX]", "searches the runs from here for the earliest settled state in which the formula holds, and goes there on a new branch",
				`{"found", "exhausted", "states", "step", "time", "departures", "problem", "note", "assumed", "gave_up"}`, (*call).find},
			{"sample", "EXPR within N [runs R] [seed S]", "searches as find does, but by random runs: 200 from seed 1, unless others are given", `as find, with "runs" for "states"`, (*call).sample},
		}},
		{"Files", []Command{
			{"save", "FILE", "writes a snapshot", position, (*call).save},
			{"load open", "FILE", "opens a snapshot, a scenario or a dump in place of this session", position, (*call).load},
			{"reload", "[FILE]", "reads the scenario and the model again, or the model in FILE, and replays the history as far as it applies", position, (*call).reload},
			{"revert", "", "returns to the session that load or reload replaced", position, (*call).revert},
			{"export", "[mermaid | dot | jsonl] [from T] [to T] [nodes NODE,NODE] [FILE]",
				"writes the branch's messages (mermaid), the network (dot) or the branch's steps (jsonl), perhaps of some times and nodes only", `{"text", "warning"}`, (*call).export},
			{"help ?", "[COMMAND]", "lists the commands, or explains one", `{"text"}`, (*call).help},
			{"quit q exit", "", "leaves", "{}", func(c *call) (Reply, error) { return nil, cmp.Or(c.end(), ErrQuit) }},
		}},
	}
}

// Commands returns the table.
func Commands() (all []Command) {
	for _, g := range groups() {
		all = append(all, g.commands...)
	}
	return all
}

func find(name string) (Command, error) {
	var names []string
	for _, c := range Commands() {
		if slices.Contains(strings.Fields(c.names), strings.ToLower(name)) {
			return c, nil
		}
		names = append(names, c.Name())
	}
	hint := source.Suggest(name, slices.Values(names))
	if hint == "" {
		hint = "; help lists them"
	}
	return Command{}, fmt.Errorf("there is no command %q%s", source.Clip(name), hint)
}

// Help lists all commands.
func Help() string {
	var b strings.Builder
	for _, g := range groups() {
		fmt.Fprintf(&b, "%s\n", g.title)
		for _, c := range g.commands {
			fmt.Fprintf(&b, "  %s\n      %s\n", c.Usage(), c.summary)
		}
	}
	return strings.TrimSpace(b.String())
}

func (c *call) help() (Reply, error) {
	if c.rest == "" {
		return Text{Help()}, nil
	}
	command, err := find(c.rest)
	if err != nil {
		return nil, err
	}
	text := command.Usage() + "\n    " + command.summary
	if aliases := strings.Fields(command.names)[1:]; len(aliases) > 0 {
		text += "\n    also: " + strings.Join(aliases, ", ")
	}
	return Text{text}, nil
}

// Name returns the full name of the command on a line, or "".
func Name(line string) string {
	word, _, _ := strings.Cut(strings.TrimSpace(line), " ")
	if c, err := find(word); err == nil {
		return c.Name()
	}
	return ""
}
