package command

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/types"
	"awndb/awn/value"
)

// An expression is what a user has typed for a value of some type.
type expression struct {
	query *awn.Query

	// If rows is not nil, a set of such rows is wanted, and the query gives only
	// their keys, as in {B, C}. The rows are looked up in the process's tables.
	rows *types.Type
}

// expression reads a text for a value of a type.
func (p *parser) expression(text string, t *types.Type) (expression, error) {
	q, mismatch := p.query(text, t)
	if mismatch == nil {
		return expression{query: q}, nil
	}
	if !t.Is(types.Set) {
		return expression{}, mismatch
	}
	if strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") { // as JSON shows a set
		return p.expression("{"+text[1:len(text)-1]+"}", t)
	}
	keys, err := p.query(text, nil)
	if err != nil || !keys.Type.Is(types.Set) || !t.Elem().Is(types.Tuple) {
		return expression{}, mismatch
	}
	return expression{query: keys, rows: t.Elem()}, nil
}

func (c *call) valueOf(e expression, home awn.Home) (value.Value, error) {
	v, err := c.eval(e.query, home)
	if err != nil || e.rows == nil {
		return v, err
	}
	return c.rowsWithKeys(v, e.rows, home)
}

// rowsWithKeys returns the set that has, for each key, the first row of a type in the tables of a process.
func (c *call) rowsWithKeys(keys value.Value, row *types.Type, home awn.Home) (value.Value, error) {
	var rows []value.Value
	for slot, table := range c.view.Now().Proc(home.Node, home.Proc).Vars {
		if t := c.net.Vars[slot].Type; t.Is(types.Set) && t.Elem() == row {
			rows = append(rows, table.Parts()...)
		}
	}
	var found []value.Value
	for key := range keys.All() {
		i := slices.IndexFunc(rows, func(row value.Value) bool { return value.Equal(row.Key(), key) })
		if i < 0 {
			return value.Value{}, fmt.Errorf("%s has no row of type %s for %s", c.net.Addr(home.Node), row, key.Brief(80))
		}
		found = append(found, rows[i])
	}
	return value.Set(found...), nil
}

// eval evaluates a query that must be defined.
func (c *call) eval(q *awn.Query, home awn.Home) (value.Value, error) {
	v, err := c.view.Machine().Eval(q, home)
	if err != nil || v.Defined() {
		return v, err
	}
	cause, err := c.debugger.Machine().Undefined(q, home)
	if err != nil {
		return v, err
	}
	return v, errors.New(cause)
}
