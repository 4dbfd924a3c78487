package console

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
)

// args is what is left of a command line.
type args struct{ rest string }

// word takes a quoted text, or all up to the next space.
func (a *args) word() string {
	word, rest := source.CutWord(a.rest)
	a.rest = strings.TrimSpace(rest)
	return word
}

// keyword takes a word if it comes next.
func (a *args) keyword(word string) bool {
	if first, _, _ := strings.Cut(a.rest, " "); !strings.EqualFold(first, word) {
		return false
	}
	a.word()
	return true
}

// finalKeyword takes a word off the end, if it is there.
func (a *args) finalKeyword(word string) bool {
	start := strings.LastIndex(a.rest, " ") + 1
	if !strings.EqualFold(a.rest[start:], word) {
		return false
	}
	a.rest = strings.TrimSpace(a.rest[:start])
	return true
}

func (a *args) end() error {
	if a.rest != "" {
		return errUsage
	}
	return nil
}

func parseNumber(word string, least int) (int, error) {
	n, err := strconv.Atoi(word)
	if n > debug.Forever { // as Atoi's result is if it overflows
		return 0, fmt.Errorf("%s is past the limit of 2^60", source.Clip(word))
	} else if err != nil || n < least {
		return 0, fmt.Errorf("found %q, want a whole number, %d or more", source.Clip(word), least)
	}
	return n, nil
}

// number takes a number that must be there.
func (a *args) number(least int) (int, error) {
	if a.rest == "" {
		return 0, errUsage
	}
	return parseNumber(a.word(), least)
}

// last takes a number that may be left out and ends the command.
func (a *args) last(otherwise, least int) (int, error) {
	if a.rest == "" {
		return otherwise, nil
	}
	n, err := a.number(least)
	if err == nil {
		err = a.end()
	}
	return n, err
}

// settings takes pairs such as "within 8" off the end, for the keys of a map, into it.
func (a *args) settings(into map[string]*int) error {
	for {
		words := strings.Fields(a.rest)
		if len(words) < 2 || strings.HasSuffix(a.rest, `"`) {
			return nil
		}
		key, digits := words[len(words)-2], words[len(words)-1]
		to := into[strings.ToLower(key)]
		if to == nil || slices.Contains([]string{"=", "<", ">"}, digits) {
			return nil
		}
		var err error
		if *to, err = parseNumber(digits, 0); err != nil {
			return fmt.Errorf("%s: %w", key, err)
		}
		a.rest = strings.TrimSpace(a.rest[:strings.LastIndex(strings.TrimSuffix(a.rest, digits), key)])
	}
}

// file takes the rest as the name of a file, with or without quotation marks.
func (a *args) file() (string, error) {
	name := a.rest
	if len(name) > 1 && strings.ContainsAny(name[:1], `"'`) && name[0] == name[len(name)-1] {
		name = name[1 : len(name)-1]
	}
	if a.rest = ""; name == "" {
		return "", errUsage
	}
	return expandHome(name), nil
}

func expandHome(name string) string {
	if rest, ok := strings.CutPrefix(name, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return home + string(filepath.Separator) + rest
		}
	}
	return name
}

func (c *call) node() (int, error) {
	if c.rest == "" {
		return 0, errUsage
	}
	return c.Net.Node(c.word())
}

// variableSyntax is [NODE.]VAR, up to a space or a "[". A node's name may have dots and brackets in it.
var variableSyntax = regexp.MustCompile(`^(?:("(?:[^"\\]|\\.)*" *|[^ "]*?)\.)?([^ .\["]*)(?: |\[|$)`)

// variable takes NODE.VAR, or VAR for the selected node's.
func (c *call) variable() (node int, v *awn.Var, err error) {
	parts := variableSyntax.FindStringSubmatch(c.rest)
	if parts == nil || parts[2] == "" {
		return 0, nil, errUsage
	}
	owner, name := parts[1], parts[2]
	c.rest = strings.TrimSpace(c.rest[len(strings.TrimRight(parts[0], " [")):])
	node = c.home().Node
	if owner != "" {
		owner, _ = source.CutWord(owner)
		if node, err = c.Net.Node(owner); err != nil {
			return 0, nil, err
		}
	}
	if v = c.Net.Var(name); v == nil {
		return 0, nil, fmt.Errorf("there is no variable %q%s", source.Clip(name), source.Suggest(name, slices.Values(c.variables())))
	}
	return node, v, nil
}

func (c *Console) variables() (names []string) {
	for _, v := range c.Net.Vars {
		names = append(names, v.Name)
	}
	return names
}

// formula takes the rest as a formula about the whole network.
func (c *call) formula() (*awn.Query, error) {
	if c.rest == "" {
		return nil, errUsage
	}
	q, err := c.Net.Formula(c.rest)
	if err != nil {
		return nil, err
	}
	return q, c.Net.Placed(q)
}

// transition takes the number of an enabled transition.
func (c *call) transition() (awn.Move, error) {
	n, err := c.number(1)
	if err != nil {
		return awn.Move{}, err
	}
	switch moves, err := c.Machine().Enabled(nil); {
	case err != nil:
		return awn.Move{}, err
	case moves == nil:
		return awn.Move{}, c.Deadlock()
	case n > len(moves):
		return awn.Move{}, fmt.Errorf("there is no transition %d; list shows only %d", n, len(moves))
	default:
		return moves[n-1], nil
	}
}
