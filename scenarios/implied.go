package scenarios

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/types"
)

// impliedViews returns the views of a model that has none of its routes, but names
// its variables as the OLSR model does. Those that do not fit the model are ignored.
//
// Their own variables end in three primes, so as not to meet the model's names.
func impliedViews(model *awn.Model) []awn.Given {
	const (
		advertised = "{(a''', b''', c''') | (a''', b''', _, c''') in rts}"
		own        = "{(self, L_oip(l'''), L_out_metric(l''')) | l''' in ls & L_status(l''', now) = SYMMETRIC}"
	)
	return []awn.Given{
		{Name: "routes", Text: "rs"},
		{Name: "links", Text: advertised + " union " + own},
		{Name: "links", Text: advertised},
		{Name: "flooding", Text: flagged(model, "L_fmpr")},
		{Name: "routing", Text: flagged(model, "L_rmpr")},
	}
}

// flagged returns an expression for the addresses that begin the rows of ls in which a field is true, or "".
// If the field is the third of four, that is {a | (a, _, true, _) in ls}.
func flagged(model *awn.Model, field string) string {
	ls := model.Var("ls")
	if ls == nil || !ls.Type.Is(types.Set) {
		return ""
	}
	row := ls.Type.Elem()
	flag := slices.Index(row.Fields, field)
	if flag <= 0 || !row.Elems[0].Is(types.Addr) {
		return ""
	}
	pattern := slices.Repeat([]string{"_"}, len(row.Elems))
	pattern[0] = "a'''"
	pattern[flag] = "true"
	return fmt.Sprintf("{%s | (%s) in ls}", pattern[0], strings.Join(pattern, ", "))
}
