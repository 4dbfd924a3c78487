package command

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"awndb/awn"
	"awndb/awn/search"
	"awndb/awn/source"
)

// A Question is a formula, with the words that say in which runs to look for it. A number that is not given is unset.
type Question struct {
	Formula    *awn.Query
	Within     int // ticks, or forever
	Unsettled  bool
	Metrics    []int64
	Labellings string // "all", "one", or "" if it is not given

	Departures, Changes, Packets int
	States, Runs, Seed, Nodes    int
}

// Numbers that stand for something else.
const (
	unset   = -1
	forever = -2 // within inf
	allRuns = -3 // runs all
)

// questionWords has the words that may follow a formula, in the order in which they are written.
var questionWords = []string{"within", "nodes", "metrics", "labellings", "departures", "changes", "packets", "unsettled", "states", "runs", "seed"}

// number returns where a question has the number that goes with a word, or nil.
func (q *Question) number(word string) *int {
	return map[string]*int{
		"within": &q.Within, "nodes": &q.Nodes, "departures": &q.Departures, "changes": &q.Changes,
		"packets": &q.Packets, "states": &q.States, "runs": &q.Runs, "seed": &q.Seed,
	}[word]
}

// question takes "EXPR within N", with any further words before or after within. The formula may have
// names that are such words: it is the shortest start of the text that is one, and that only words follow.
func (p *parser) question() (Question, error) {
	clauses := finalClauses(p.all())
	var failure error
	for first := range clauses {
		if !slices.ContainsFunc(clauses[first:], func(c clause) bool { return c.word == "within" }) {
			break
		}
		q, err := readClauses(clauses[first:])
		if err == nil {
			p.rest = strings.TrimSpace(clauses[first].before)
			q.Formula, err = p.formula()
		}
		if err == nil {
			return q, nil
		}
		failure = cmp.Or(failure, err)
	}
	return Question{}, cmp.Or(failure, errUsage)
}

// A clause is a word of a question with its argument, as it was typed.
type clause struct {
	word, argument string
	before         string // all the text in front of it
}

// finalClauses returns the clauses with which a text ends, in their order.
func finalClauses(text string) (clauses []clause) {
	for text != "" && !strings.HasSuffix(text, `"`) {
		c, ok := lastClause(text)
		if !ok {
			break
		}
		clauses = append(clauses, c)
		text = c.before
	}
	slices.Reverse(clauses)
	return clauses
}

func lastClause(text string) (c clause, ok bool) {
	before, argument := cutLast(text)
	if strings.EqualFold(argument, "unsettled") { // the only word that takes none
		return clause{word: "unsettled", before: before}, true
	}
	for endsInList(before, argument) {
		var more string
		before, more = cutLast(before)
		argument = more + argument
	}
	before, word := cutLast(before)
	word = strings.ToLower(word)
	return clause{word, argument, before}, word != "unsettled" && slices.Contains(questionWords, word)
}

// cutLast splits the last word off a text.
func cutLast(text string) (before, last string) {
	before = strings.TrimRightFunc(text, func(r rune) bool { return !unicode.IsSpace(r) })
	return strings.TrimRightFunc(before, unicode.IsSpace), text[len(before):]
}

// endsInList reports whether a word goes on with a list, as 2 does after "metrics 1,".
func endsInList(before, last string) bool {
	return before != "" && (strings.HasSuffix(before, ",") || strings.HasPrefix(last, ","))
}

// repeatable are the words that scripts may give twice. The first counts.
var repeatable = []string{"within", "unsettled", "states", "runs", "seed"}

// readClauses returns a question without its formula.
func readClauses(clauses []clause) (Question, error) {
	q := Question{Within: unset, Departures: unset, Changes: unset, Packets: unset, States: unset, Runs: unset, Seed: unset, Nodes: unset}
	for _, c := range slices.Backward(clauses) {
		if q.phrase(c.word) != "" && !slices.Contains(repeatable, c.word) {
			return q, fmt.Errorf("%s is given twice", c.word)
		}
		if err := q.set(c.word, c.argument); err != nil {
			return q, fmt.Errorf("%s: %w", c.word, err)
		}
	}
	return q, nil
}

func (q *Question) set(word, argument string) (err error) {
	switch {
	case word == "unsettled":
		q.Unsettled = true
	case word == "metrics":
		q.Metrics, err = parseMetrics(argument)
	case word == "labellings":
		q.Labellings = strings.ToLower(argument)
		if q.Labellings != "all" && q.Labellings != "one" {
			return fmt.Errorf("found %q, want all or one", source.Clip(argument))
		}
	case word == "within" && slices.Contains([]string{"inf", "infinity", "∞"}, strings.ToLower(argument)):
		q.Within = forever
	case word == "runs" && strings.EqualFold(argument, "all"):
		q.Runs = allRuns
	default:
		*q.number(word), err = parseNumber(argument, 0)
	}
	if err == nil && q.Runs == 0 {
		return errors.New("want at least 1")
	}
	return err
}

func parseMetrics(list string) (metrics []int64, err error) {
	for word := range strings.SplitSeq(list, ",") {
		metric, err := parseNumber(word, 1)
		if err != nil {
			return nil, err
		}
		metrics = append(metrics, int64(metric))
	}
	return metrics, nil
}

// phrase writes a word of the question with what follows it, or returns "" if it is not given.
func (q Question) phrase(word string) string {
	switch {
	case word == "unsettled":
		return when(q.Unsettled, word)
	case word == "metrics":
		var list []string
		for _, metric := range q.Metrics {
			list = append(list, strconv.FormatInt(metric, 10))
		}
		return when(list != nil, "metrics "+strings.Join(list, ","))
	case word == "labellings":
		return when(q.Labellings != "", word+" "+q.Labellings)
	case *q.number(word) == forever:
		return "within inf"
	case *q.number(word) == allRuns:
		return "runs all"
	}
	return when(*q.number(word) != unset, fmt.Sprint(word, " ", *q.number(word)))
}

func (q Question) String() string {
	words := []string{q.Formula.Text}
	for _, word := range questionWords {
		words = append(words, q.phrase(word))
	}
	return line(words...)
}

// usedBy says which commands take a word or a phrase, if not all do.
var usedBy = map[string][]string{
	"within inf": {"find", "sweep"},
	"departures": {"find", "sweep"},
	"states":     {"find", "sweep"},
	"runs":       {"sample", "estimate", "sweep"},
	"seed":       {"sample", "estimate", "sweep"},
	"runs all":   {"sweep"},
	"nodes":      {"sweep"},
	"metrics":    {"sweep"},
	"labellings": {"sweep"},
}

// questionFor is question for a command, which refuses the words that are not for it.
func (p *parser) questionFor(command string) (Question, error) {
	q, err := p.question()
	if err != nil {
		return q, err
	}
	for _, word := range questionWords {
		phrase := q.phrase(word)
		users := usedBy[word]
		if usedBy[phrase] != nil {
			users = usedBy[phrase]
		}
		if phrase != "" && users != nil && !slices.Contains(users, command) {
			return q, fmt.Errorf("%s does not apply to %s; it is for %s", phrase, command, inWords(users, "and"))
		}
	}
	return q, nil
}

// orElse returns a number of a question, or the usual one if it is not given.
func orElse(n, usual int) int {
	if n == unset {
		return usual
	}
	return n
}

// goal returns the question for package search, about the runs from a state.
func (q Question) goal(net *awn.Network, from *awn.State) search.Goal {
	g := search.Goal{
		Net: net, From: from, Formula: q.Formula, Forever: q.Within == forever,
		Changes: orElse(q.Changes, 0), Packets: orElse(q.Packets, 0), Unsettled: q.Unsettled,
	}
	if !g.Forever {
		g.Within = q.Within
	}
	if q.Departures != unset {
		g.Departures = &q.Departures
	}
	return g
}

// goalOf returns a question about the runs from here.
func (c *call) goalOf(q Question) search.Goal {
	g := q.goal(c.net, c.view.Now())
	if c.env.Progress != nil {
		g.Progress = c.report
	}
	return g
}
