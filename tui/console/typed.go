package console

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/types"
	"awndb/awn/value"
)

// typed reads "VAR = EXPR, …" as a pick for a move, and says why if it is refused.
func (c *call) typed(move awn.Move) (pick value.Value, err error) {
	vars := c.Net.Binds(move)
	if len(vars) == 0 {
		return pick, fmt.Errorf("this %s binds no variable", move.Kind)
	}
	var names []string
	for _, v := range vars {
		names = append(names, regexp.QuoteMeta(v.Name))
	}
	starts := regexp.MustCompile(`(?:^|,) *(`+strings.Join(names, "|")+`) *:?=`).FindAllStringSubmatchIndex(c.rest, len(vars))
	values := make([]value.Value, len(vars))
	for i, at := range starts {
		end := len(c.rest)
		if i+1 < len(starts) {
			end = starts[i+1][0]
		}
		k := slices.IndexFunc(vars, func(v *awn.Var) bool { return v.Name == c.rest[at[2]:at[3]] })
		if values[k], err = c.value(strings.TrimSpace(c.rest[at[1]:end]), vars[k].Type, move.Home()); err != nil {
			return pick, err
		}
	}
	if slices.Contains(values, value.Value{}) || starts[0][0] != 0 {
		return pick, fmt.Errorf("want: with %s = EXPR", strings.ReplaceAll(debug.Names(vars), ",", " = EXPR,"))
	}
	if pick = values[0]; len(vars) > 1 {
		pick = value.Tuple(values...)
	}
	if ok, err := c.Machine().Accepts(awn.Step{Move: move, Pick: pick}); ok || err != nil {
		return pick, err
	} else if move.Kind != awn.Guard {
		return pick, fmt.Errorf("%s is not among the options of this %s", pick.Brief(200), move.Kind)
	}
	_, reasons, err := c.Machine().Explain(move.Home(), c.Net.Site(move), pick)
	if err != nil {
		return pick, err
	}
	reasons = slices.DeleteFunc(reasons, func(r awn.Reason) bool { return r.Holds })
	return pick, fmt.Errorf("%s does not satisfy the guard:\n%s", debug.Gist(pick), debug.Outline(reasons))
}

// value evaluates an expression of a type. A set of rows may be given by their
// keys, as in {B, C}: the rows are looked up in the process's tables.
func (c *call) value(text string, t *types.Type, home awn.Home) (value.Value, error) {
	q, err := c.Net.Query(text, t)
	if err == nil {
		return c.eval(q, home)
	}
	if inside, ok := strings.CutPrefix(text, "["); ok && t.Is(types.Set) && strings.HasSuffix(text, "]") { // as JSON shows a set
		return c.value("{"+inside[:len(inside)-1]+"}", t, home)
	}
	if q, _ = c.Net.Query(text, nil); q == nil || !q.Type.Is(types.Set) || !t.Is(types.Set) || !t.Elem().Is(types.Tuple) {
		return value.Value{}, err
	}
	keys, err := c.eval(q, home)
	if err != nil {
		return keys, err
	}
	var rows, found []value.Value
	for slot, table := range c.Machine().Proc(home.Node, home.Proc).Vars {
		if of := c.Net.Vars[slot].Type; of.Is(types.Set) && of.Elem() == t.Elem() {
			rows = append(rows, table.Parts()...)
		}
	}
	for key := range keys.All() {
		i := slices.IndexFunc(rows, func(row value.Value) bool { return value.Equal(row.Key(), key) })
		if i < 0 {
			return key, fmt.Errorf("%s has no row of type %s for %s", c.Net.Addr(home.Node), t.Elem(), key.Brief(80))
		}
		found = append(found, rows[i])
	}
	return value.Set(found...), nil
}

// eval evaluates a query that must be defined.
func (c *Console) eval(q *awn.Query, home awn.Home) (value.Value, error) {
	v, err := c.Machine().Eval(q, home)
	if err != nil || v.Defined() {
		return v, err
	}
	cause, err := c.Machine().Undefined(q, home)
	if err != nil {
		return v, err
	}
	return v, fmt.Errorf("%s", cause)
}
