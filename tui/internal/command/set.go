package command

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
	"awndb/tui/internal/describe"
)

// set gives a variable, or a part of it, the value of an expression.
type set struct {
	node     Node
	variable *awn.Var
	cell     *cell // nil for the whole variable
	to       expression
}

// A cell is a column of the row that has some key. Without a column it is the row or, in a map, the value.
type cell struct {
	typed     string // the key, as it was written
	key       expression
	keyFields int // the leading ones, for which the key stands
	column    *debug.Field
}

func parseSet(p *parser) (Command, error) {
	start := 0 // of the search for "=", which a node's name in quotation marks may have
	if _, rest := source.CutWord(p.rest); strings.HasPrefix(p.rest, `"`) {
		start = len(p.rest) - len(rest)
	}
	before, text, found := strings.Cut(p.rest[start:], "=")
	text = strings.TrimSpace(text)
	if !found || text == "" {
		return nil, errUsage
	}
	p.rest = strings.TrimRight(p.rest[:start]+before, " :")
	node, v, err := p.variable()
	if err != nil {
		return nil, err
	}
	s := set{node: node, variable: v}
	if strings.HasPrefix(p.rest, "[") {
		s.cell, err = p.cell(v)
		if err != nil {
			return nil, err
		}
	}
	s.to, err = p.expression(text, s.targetType())
	return s, err
}

// cellSyntax is "[KEY]" or "[KEY].COLUMN".
var cellSyntax = regexp.MustCompile(`^\[(.+)\](?:\.(\S+))?$`)

// cell takes the place of a row or a cell in a table.
func (p *parser) cell(table *awn.Var) (*cell, error) {
	if !table.Type.Is(types.Set) || !table.Type.Elem().Is(types.Tuple) {
		return nil, fmt.Errorf("%s is no map or table, so it has no keys; set all of it", table.Name)
	}
	parts := cellSyntax.FindStringSubmatch(p.all())
	if parts == nil {
		return nil, errUsage
	}
	c, err := p.rowKey(parts[1], table.Type.Elem())
	if err != nil {
		return nil, err
	}
	c.typed = parts[1]
	if parts[2] != "" {
		c.column, err = columnNamed(p.net, table, parts[2])
	}
	return c, err
}

// rowKey reads the value of a row's first field or, with commas between them, those of its first few.
func (p *parser) rowKey(text string, row *types.Type) (*cell, error) {
	key, mismatch := p.expression(text, row.Elems[0])
	if mismatch == nil {
		return &cell{key: key, keyFields: 1}, nil
	}
	for fields := 2; fields <= len(row.Elems); fields++ {
		key, err := p.expression("("+text+")", types.Of(types.Tuple, row.Elems[:fields]...))
		if err == nil {
			return &cell{key: key, keyFields: fields}, nil
		}
	}
	if key, err := p.expression("("+text+")", row.Elems[0]); err == nil { // the first field is a tuple
		return &cell{key: key, keyFields: 1}, nil
	}
	return nil, mismatch
}

// columnNamed finds a column by its head on the screen, or by the full name of its field.
func columnNamed(net *awn.Network, table *awn.Var, name string) (*debug.Field, error) {
	var heads []string
	for _, f := range debug.Fields(table.Type) {
		if name == f.Head || name == f.Name {
			return &f, nil
		}
		heads = append(heads, f.Head)
	}
	row := table.Type.Elem()
	if slices.Contains(describe.ComputedHeads(row, net.Columns(row)), name) {
		return nil, fmt.Errorf("%s is worked out from the row; set one of %s", name, inWords(heads, "or"))
	}
	return nil, fmt.Errorf("%s has no column %q; want %s", table.Name, source.Clip(name), inWords(heads, "or"))
}

// setsMapValue reports whether the target is what a map, or another set of pairs, has for a key.
func (s set) setsMapValue() bool {
	return s.cell.column == nil && s.cell.keyFields == 1 && len(s.variable.Type.Elem().Elems) == 2
}

func (s set) targetType() *types.Type {
	switch {
	case s.cell == nil:
		return s.variable.Type
	case s.cell.column != nil:
		return s.cell.column.Type
	case s.setsMapValue():
		return s.variable.Type.Elem().Elems[1]
	}
	return s.variable.Type.Elem()
}

func (s set) String() string {
	target := variableOf(s.node, s.variable)
	if s.cell != nil {
		target += "[" + s.cell.typed + "]"
	}
	if s.cell != nil && s.cell.column != nil {
		target += "." + s.cell.column.Head
	}
	return line("set", target, "=", s.to.query.Text)
}

func (s set) run(c *call) (Outcome, error) {
	holder, err := c.debugger.Machine().Holder(c.nodeOr(s.node), s.variable)
	if err != nil {
		return Outcome{}, err
	}
	x, err := c.valueOf(s.to, holder)
	if err == nil && s.cell != nil {
		x, err = s.tableWith(c, holder, x)
	}
	if err != nil {
		return Outcome{}, err
	}
	return c.took(awn.SetStep(holder.Node, s.variable, x))
}

// tableWith returns the variable's value with x in the place of the cell.
func (s set) tableWith(c *call, holder awn.Home, x value.Value) (value.Value, error) {
	table := c.view.Now().Var(holder.Node, s.variable.Slot)
	key, err := c.valueOf(s.cell.key, holder)
	if err != nil {
		return value.Value{}, err
	}
	if s.setsMapValue() {
		return table.Store(key, x), nil
	}

	rows := s.cell.rowsIn(table, key)
	addsRow := len(rows) == 0 && s.cell.column == nil
	if len(rows) != 1 && !addsRow {
		return value.Value{}, fmt.Errorf("%s.%s has %s for %s, and this needs one",
			c.net.Addr(holder.Node), s.variable.Name, source.Count(len(rows), "row"), debug.Gist(key))
	}
	if s.cell.column != nil {
		x = s.cell.column.With(rows[0], x)
	}
	return table.Minus(value.Set(rows...)).Union(value.Set(x)), nil
}

// rowsIn returns the rows of a table that begin with the value of the key.
func (c *cell) rowsIn(table, key value.Value) (rows []value.Value) {
	fields := []value.Value{key}
	if c.keyFields > 1 {
		fields = key.Elems()
	}
	table.Find(fields, func(row value.Value) bool {
		rows = append(rows, row)
		return false // on to the next
	})
	return rows
}
