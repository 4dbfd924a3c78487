package command

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/types"
	"awndb/awn/value"
	"awndb/tui/internal/describe"
)

// Rows picks out the rows of a variable that [OriginOf] is about.
type Rows interface {
	// String writes what follows the variable's name.
	fmt.Stringer

	match(c *call, node int, v *awn.Var) (match, error)
}

// A match is a test of rows, with one that passes it now.
type match struct {
	test func(row value.Value) bool
	row  value.Value
}

func exactly(row value.Value) match {
	return match{func(other value.Value) bool { return value.Equal(other, row) }, row}
}

// rows takes "where EXPR" or "[KEY]", if anything is left.
func (p *parser) rows(v *awn.Var) (Rows, error) {
	switch {
	case p.done():
		return nil, nil
	case strings.HasPrefix(p.rest, "[") && strings.HasSuffix(p.rest, "]"):
		return parseKey(p, v)
	case p.keyword("where") && !p.done():
		return parseWhere(p, v)
	}
	return nil, errUsage
}

// rowsWhere are those that pass a test.
type rowsWhere struct{ test *awn.Query }

func parseWhere(p *parser, v *awn.Var) (rowsWhere, error) {
	if !hasRows(v) {
		return rowsWhere{}, fmt.Errorf("%s is not a set or a list, so it has no rows to match", v.Name)
	}
	q, err := p.net.RowTest(p.all(), v.Type.Elem())
	p.note(q)
	if err != nil {
		return rowsWhere{}, fmt.Errorf("%w\n%s", err, columnsHint(p.net, v))
	}
	return rowsWhere{q}, nil
}

// columnsHint says by which names a test can call the parts of a variable's rows. The screen may have shortened them.
func columnsHint(net *awn.Network, v *awn.Var) string {
	row := v.Type.Elem()
	if !row.Is(types.Tuple) {
		return "a member of " + v.Name + " is called it"
	}
	var names []string
	for _, f := range debug.Fields(v.Type) {
		if !strings.ContainsAny(f.Head, ":.") {
			names = append(names, f.Head)
		}
	}
	names = append(names, describe.ComputedHeads(row, net.Columns(row))...)
	if names == nil {
		pattern := "VALUE" + strings.Repeat(", _", len(row.Elems)-1)
		return fmt.Sprintf("the columns of %s have no names; match a row as in it = (%s)", v.Name, pattern)
	}
	return fmt.Sprintf("the columns of %s are %s", v.Name, inWords(names, "and"))
}

func hasRows(v *awn.Var) bool { return v.Type.Is(types.Set) || v.Type.Is(types.List) }

func (w rowsWhere) String() string { return " where " + w.test.Text }

func (w rowsWhere) match(c *call, node int, v *awn.Var) (match, error) {
	matches := func(row value.Value) (bool, error) {
		return c.debugger.Machine().Matches(w.test, awn.Home{Node: node}, row)
	}
	test := func(row value.Value) bool {
		ok, _ := matches(row) // an old row on which it fails does not match
		return ok
	}
	for _, row := range c.view.Now().Var(node, v.Slot).Parts() {
		if ok, err := matches(row); ok || err != nil {
			return match{test, row}, err
		}
	}
	return match{}, fmt.Errorf("nothing in %s.%s matches", c.net.Addr(node), v.Name)
}

// rowAtKey is the entry that a map has now for a key.
type rowAtKey struct{ key expression }

func parseKey(p *parser, v *awn.Var) (Rows, error) {
	if !v.Type.Is(types.Set) || len(v.Type.Elem().Elems) != 2 {
		return nil, fmt.Errorf("%s is not a map, so it has no keys; where EXPR finds a row", v.Name)
	}
	bracketed := p.all()
	key, err := p.expression(bracketed[1:len(bracketed)-1], v.Type.Elem().Elems[0])
	return rowAtKey{key}, err
}

func (k rowAtKey) String() string { return "[" + k.key.query.Text + "]" }

func (k rowAtKey) match(c *call, node int, v *awn.Var) (match, error) {
	key, err := c.valueOf(k.key, awn.Home{Node: node})
	if err != nil {
		return match{}, err
	}
	row := value.Tuple(key, c.view.Now().Var(node, v.Slot).Lookup(key))
	if !row.Defined() {
		return match{}, fmt.Errorf("%s.%s has nothing at %s", c.net.Addr(node), v.Name, debug.Gist(key))
	}
	return exactly(row), nil
}

// Row picks out one row by its value.
func Row(net *awn.Network, row value.Value) Rows { return oneRow{net, row} }

type oneRow struct {
	net *awn.Network
	row value.Value
}

func (r oneRow) String() string { return " where it = " + r.literal(r.row) }

func (r oneRow) match(*call, int, *awn.Var) (match, error) { return exactly(r.row), nil }

// literal writes a value so that no node's name can be taken for another name.
func (r oneRow) literal(v value.Value) string {
	if v.Kind() == value.AddrKind && slices.Contains(r.net.Names(), v.Name()) {
		return strconv.Quote(v.Name())
	}
	if v.Kind() != value.TupleKind {
		return v.String()
	}
	var parts []string
	for _, part := range v.Elems() {
		parts = append(parts, r.literal(part))
	}
	return "(" + strings.Join(parts, ", ") + ")"
}
