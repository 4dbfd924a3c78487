package document

import (
	"cmp"
	"slices"
	"strings"

	"awndb/awn/source"
)

// Entries returns the values of a table in the order of the file.
func (v Value) Entries() (entries []Value) {
	table, ok := v.data.(map[string]any)
	if !ok && v.Exists() {
		v.Want("a table")
	}
	for key, data := range table {
		entries = append(entries, v.child(key, key, data))
	}
	slices.SortFunc(entries, func(a, b Value) int {
		return cmp.Or(cmp.Compare(a.at.Start, b.at.Start), cmp.Compare(a.Key, b.Key))
	})
	return entries
}

// A Table holds values by the proper spelling of their keys.
type Table struct {
	Value
	entries map[string]Value
}

// Table reads a table that may have only the known keys.
func (v Value) Table(known ...string) Table {
	t := Table{v, map[string]Value{}}
	for _, e := range v.Entries() {
		if v.Full() {
			break
		}
		t.add(e, known)
	}
	return t
}

// add files an entry under the known key that it means, or records why it cannot.
func (t Table) add(e Value, known []string) {
	meant := keysMeant(e.Key, known)
	home := t.doc.homes[e.Key]
	switch {
	case len(meant) == 0 && home != "":
		e.KeyErrorf("unknown key %q here; it belongs %s", e.Key, home)
	case len(known) == 0:
		e.KeyErrorf("unknown key %q; this table can have none", source.Clip(e.Key))
	case len(meant) != 1:
		nearest, _ := source.Nearest(e.Key, slices.Values(known))
		e.KeyErrorf("unknown key %q; the nearest known one is %s", source.Clip(e.Key), nearest)
	default:
		key := meant[0]
		if earlier := t.entries[key]; earlier.Exists() {
			e.KeyErrorf("%s is given twice, as %q and %q", key, earlier.Key, e.Key)
			return
		}
		t.entries[key] = e
	}
}

// keysMeant returns the known keys that a written one may stand for: itself if it
// is known, and otherwise all that differ from it only in letter case.
func keysMeant(written string, known []string) (meant []string) {
	if slices.Contains(known, written) {
		return []string{written}
	}
	for _, key := range known {
		if strings.EqualFold(key, written) {
			meant = append(meant, key)
		}
	}
	return meant
}

// Get returns the value of a key.
func (t Table) Get(key string) Value {
	if e, ok := t.entries[key]; ok {
		return e
	}
	return t.child(key, key, nil)
}
