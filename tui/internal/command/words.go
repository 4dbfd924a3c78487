package command

import (
	"slices"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/value"
)

// A Node is a node of the network. The zero Node stands for none that is named.
type Node struct{ addr value.Value }

// NodeAt returns a node by its index.
func NodeAt(net *awn.Network, index int) Node { return Node{net.Addr(index)} }

// Named reports whether n is a node.
func (n Node) Named() bool { return n.addr.Defined() }

// Index returns the index of a node that is named.
func (n Node) Index() int { return n.addr.Index() }

// String writes the node as one word of a command, and the zero Node as "".
func (n Node) String() string {
	if !n.Named() {
		return ""
	}
	return n.addr.String()
}

// A Limit is the number of ticks after which a run gives up. The zero Limit leaves that to [Env.Patience].
type Limit struct {
	ticks int
	given bool
}

// Within returns a limit of some ticks.
func Within(ticks int) Limit { return Limit{ticks, true} }

func (l Limit) String() string { return when(l.given, "within "+strconv.Itoa(l.ticks)) }

func (c *call) ticks(l Limit) int {
	if l.given {
		return l.ticks
	}
	return c.env.Patience
}

// line joins the words of a command, leaving out those that are empty.
func line(words ...string) string {
	return strings.Join(slices.DeleteFunc(words, func(w string) bool { return w == "" }), " ")
}

// when returns a word that is written only on some condition.
func when(condition bool, word string) string {
	if condition {
		return word
	}
	return ""
}

// unless returns a number that is left out where it has its usual value.
func unless(usual, n int) string { return when(n != usual, strconv.Itoa(n)) }

// quoted returns a name as one word of a command.
func quoted(name string) string {
	if strings.ContainsAny(name, ` ",()[]{}`) {
		return strconv.Quote(name)
	}
	return name
}

// fileWord returns a path as the last part of a command.
func fileWord(path string) string {
	if path != strings.TrimSpace(path) || isQuoted(path) {
		return `"` + path + `"`
	}
	return path
}
