package types_test

import (
	"slices"
	"strings"
	"testing"

	"awndb/awn/types"
)

func TestATypeIsWrittenAsInAModel(t *testing.T) {
	ip, number := types.Of(types.Addr), types.Of(types.Int)
	pair := types.Of(types.Tuple, ip, number)
	named := &types.Type{Kind: types.Tuple, Name: "ROUTE", Elems: pair.Elems}
	wide := types.Of(types.Tuple, slices.Repeat([]*types.Type{ip}, 13)...)
	deep := pair
	for range 4 {
		deep = types.Of(types.Set, deep)
	}

	for want, typ := range map[string]*types.Type{
		"(IP x Int)":            pair,
		"Pow(IP x Int)":         types.Of(types.Set, pair),
		"[IP x Int]":            types.Of(types.List, pair),
		"Pow(IP x (IP x Int))":  types.Of(types.Set, types.Of(types.Tuple, ip, pair)),
		"Pow(ROUTE)":            types.Of(types.Set, named),
		"Pow(Pow(Pow(Pow(…))))": deep,

		"(" + strings.Repeat("IP x ", 12) + "…)": wide,
	} {
		if got := typ.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
