package command

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/tui/internal/session"
)

// errUsage makes Parse say how a command is written.
var errUsage = errors.New("usage")

// Parse reads a line, whose names and expressions are those of a session.
// A blank line or a comment is no command, and no error.
func Parse(s session.View, text string) (Command, error) {
	cmd, _, err := parseLine(s, text)
	return cmd, err
}

// parseLine is Parse, and also returns the warnings about the line's expressions.
func parseLine(s session.View, text string) (cmd Command, warnings awn.Warnings, err error) {
	text = strings.TrimSpace(strings.NewReplacer("\t", " ", "\u00a0", " ").Replace(text))
	if text == "" || text[0] == '#' {
		return nil, nil, nil
	}
	name, args, _ := strings.Cut(text, " ")
	entry, err := Lookup(name)
	if err != nil {
		return nil, nil, err
	}
	if source.Garbled(text) >= 0 {
		return nil, nil, errors.New(source.NotUnicode)
	}

	p := newParser(s, strings.TrimSpace(args))
	err = session.Guard(func() (err error) {
		cmd, err = entry.parse(p)
		return err
	})
	leftOver := err == nil && !p.done()
	if err == errUsage || leftOver {
		return nil, nil, fmt.Errorf("usage: %s", entry.Usage())
	}
	if err != nil {
		return nil, nil, err
	}
	return cmd, p.warnings, nil
}

// A parser takes the arguments of a command, one after another.
type parser struct {
	rest string
	view session.View
	net  *awn.Network

	warnings awn.Warnings // about the expressions so far
}

func newParser(s session.View, args string) *parser { return &parser{rest: args, view: s, net: s.Net} }

// note keeps the warnings about a query, which may be nil.
func (p *parser) note(q *awn.Query) {
	if q != nil {
		p.warnings = append(p.warnings, q.Warnings()...)
	}
}

// query compiles an expression that is to be evaluated on a node. want may be nil.
func (p *parser) query(text string, want *types.Type) (*awn.Query, error) {
	q, err := p.net.Query(text, want)
	p.note(q)
	return q, err
}

func (p *parser) done() bool { return p.rest == "" }

// all takes all that is left.
func (p *parser) all() string {
	text := p.rest
	p.rest = ""
	return text
}

// word takes a quoted text, or all up to the next space.
func (p *parser) word() string {
	word, rest := source.CutWord(p.rest)
	p.rest = strings.TrimSpace(rest)
	return word
}

// keyword takes a word if it comes next.
func (p *parser) keyword(word string) bool {
	if first, _, _ := strings.Cut(p.rest, " "); !strings.EqualFold(first, word) {
		return false
	}
	p.word()
	return true
}

// finalKeyword takes a word off the end, if it is there.
func (p *parser) finalKeyword(word string) bool {
	start := strings.LastIndex(p.rest, " ") + 1
	if !strings.EqualFold(p.rest[start:], word) {
		return false
	}
	p.rest = strings.TrimSpace(p.rest[:start])
	return true
}

// full reads a final "full", unless that is the only word: then it is a name.
func (p *parser) full() bool {
	if !strings.Contains(p.rest, " ") {
		return false
	}
	return p.finalKeyword("full")
}

func parseNumber(word string, least int) (int, error) {
	n, err := strconv.Atoi(word)
	if n > debug.Forever { // as Atoi's result is if it overflows
		return 0, fmt.Errorf("%s is past the limit of 2^60", source.Clip(word))
	}
	if err != nil || n < least {
		return 0, fmt.Errorf("found %q, want a whole number, %d or more", source.Clip(word), least)
	}
	return n, nil
}

// number takes a number that must be there.
func (p *parser) number(least int) (int, error) {
	if p.done() {
		return 0, errUsage
	}
	return parseNumber(p.word(), least)
}

// numberOr takes a number that may be left out.
func (p *parser) numberOr(usual, least int) (int, error) {
	if p.done() {
		return usual, nil
	}
	return p.number(least)
}

// limit takes "within N" off the end, if it is there. If it is there twice, the first counts.
func (p *parser) limit() (limit Limit, err error) {
	for !strings.HasSuffix(p.rest, `"`) {
		before, digits := cutLast(p.rest)
		before, word := cutLast(before)
		if !strings.EqualFold(word, "within") || slices.Contains([]string{"=", "<", ">"}, digits) {
			break
		}
		ticks, err := parseNumber(digits, 0)
		if err != nil {
			return Limit{}, fmt.Errorf("%s: %w", word, err)
		}
		limit, p.rest = Within(ticks), before
	}
	return limit, nil
}

// path takes the rest as the name of a file, with or without quotation marks. It may be empty.
func (p *parser) path() string {
	name := p.all()
	if isQuoted(name) {
		name = name[1 : len(name)-1]
	}
	return ExpandHome(name)
}

func isQuoted(name string) bool {
	return len(name) > 1 && strings.ContainsAny(name[:1], `"'`) && name[0] == name[len(name)-1]
}

// ExpandHome puts the home folder in place of the ~ with which a path begins.
func ExpandHome(name string) string {
	if rest, ok := strings.CutPrefix(name, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return home + string(filepath.Separator) + rest
		}
	}
	return name
}

// node takes a node that must be there.
func (p *parser) node() (Node, error) {
	if p.done() {
		return Node{}, errUsage
	}
	return p.nodeCalled(p.word())
}

// nodeIfAny takes a node that may be left out.
func (p *parser) nodeIfAny() (Node, error) {
	if p.done() {
		return Node{}, nil
	}
	return p.node()
}

func (p *parser) nodeCalled(name string) (Node, error) {
	i, err := p.net.Node(name)
	if err != nil {
		return Node{}, err
	}
	return NodeAt(p.net, i), nil
}

// formula takes the rest as a formula about the whole network.
func (p *parser) formula() (*awn.Query, error) {
	if p.done() {
		return nil, errUsage
	}
	q, err := p.net.Formula(p.all())
	if err != nil {
		return nil, err
	}
	p.note(q)
	return q, p.net.Placed(q)
}
