package awn_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"awndb/awn"
	"awndb/awn/source"
)

// verdict returns all that checking says of a file, a line each: its errors, or else its warnings
// and what it takes for constructors. It also returns what the model lacks.
func verdict(name string) (lines []string, missing string) {
	add := func(kind string, list []*source.Error) {
		for _, e := range list {
			lines = append(lines, fmt.Sprintf("%s %s: %s", kind, strings.TrimPrefix(e.At.Position(), name+":"), e.Cause))
		}
	}
	files, err := awn.ReadFiles(os.DirFS("testdata/language"), name)
	if err != nil {
		return []string{err.Error()}, ""
	}
	model, err := awn.Compile(files)
	if errs, failed := errors.AsType[source.Errors](err); failed {
		add("error", errs)
		return lines, ""
	}
	add("warning", model.Warnings())
	add("note", model.Presumed())
	return lines, model.Missing().Error()
}

// The files in testdata/language each show one way in which other people's specifications are written.
// A line of the verdict must begin as wanted and have the other parts, between "…", in order.
func TestOtherPeoplesSpecifications(t *testing.T) {
	wanted := map[string][]string{
		"declared-order":  {"warning 4:5: <= is declared on STAMP, which is not a number, and has no definition…built-in order"},
		"define-operator": nil,
		"set-minus":       nil,
		"capture": {
			"warning 5:40: item has a value, so the comprehension ranges over nothing; rename it",
			"warning 6:46: item has a value, so the comprehension ranges over nothing; rename it",
		},
		"lookup":          {"warning 6:5: jobAt…if it is a look-up, define it", "note 6:5: taken for constructors of JOB…jobAt"},
		"now-in-call":     {"warning 3:33: now is read again at each tick…one side of a choice…once…[[due := now + 3]] first"},
		"abstract-merged": {"warning 5:48: COLOUR is used as WEIGHT"},
		"bound-type":      {"warning 2:21: nothing gives a a value", "warning 2:25: due, declared TIME…is used as a formula"},
		"redefined": {
			"warning 2:5: …not honoured: IP", "warning 3:5: …not honoured: TIME", "warning 4:5: …not honoured: DATA",
			"warning 5:5: …not honoured: Bool", "warning 5:12: unknown type NOSUCH",
		},
		"ip-alias":        nil,
		"data-pattern":    {"note 4:5: …MSG…newpkt", "note 5:5: …DATA…parcel"},
		"data-defined":    nil,
		"overload":        {"note 5:5: …MSG…halt"},
		"shared-field":    nil,
		"name-fields":     nil,
		"lambda":          nil,
		"type-as-set":     nil,
		"includes":        nil,
		"juxtapose":       {"error 3:27: …no application by juxtaposition…seal(d)"},
		"own-infix":       {"error 2:5: …<+>…infix operator of its own"},
		"signature-clash": {"warning 3:5: …IP x IP -> TIME…IP x Bool -> TIME at signature-clash.awn:2:5"},
		"argument":        {"error 4:25: found WORD, want MSG…author…argument.awn:3:12 (likewise in 1 more place)"},
		"alias-misused":   {"error 5:30: found Int, want Bool…Q…the alias args at alias-misused.awn:4:16"},
		"suggest":         {"error 3:14: unknown name weight; did you mean wieght?"},
	}
	for path := range testdata(t, "language/*.awn") {
		name := filepath.Base(path)
		want, listed := wanted[strings.TrimSuffix(name, ".awn")]
		got, missing := verdict(name)
		if !listed || !slices.EqualFunc(got, want, hasParts) {
			t.Errorf("%s: got\n%s\nwant\n%s", name, strings.Join(got, "\n"), strings.Join(want, "\n"))
		}
		if strings.Contains(missing, "needs a value") {
			t.Errorf("%s: %s", name, missing)
		}
	}
}

func hasParts(line, pattern string) bool {
	parts := strings.Split(pattern, "…")
	rest, found := strings.CutPrefix(line, parts[0])
	for _, part := range parts[1:] {
		if found {
			_, rest, found = strings.Cut(rest, part)
		}
	}
	return found
}

// In testdata/warnings, each line that gets a warning ends in "--! " and a part of its cause.
func TestWarnings(t *testing.T) {
	for path, text := range testdata(t, "warnings/*.awn") {
		model, err := compile(text)
		if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		checkRemarks(t, path, text, model.Warnings())
	}
}

func TestSeveralIncludesOnALine(t *testing.T) {
	for line, want := range map[string]string{
		"INCLUDES: a b":                 "m.awn a.awn b.awn",
		"INCLUDES: a b.awn, c":          "m.awn a.awn b.awn c.awn",
		"include a b":                   "m.awn a.awn b.awn",
		"include a, b":                  "m.awn a.awn b.awn",
		"include a.awn b.awn":           "m.awn a.awn b.awn",
		`include "a" "b c"`:             "m.awn a.awn b c.awn",
		`include a "b c"`:               "m.awn a.awn b c.awn",
		"include b c":                   "m.awn b c.awn",
		"TYPES: T\ninclude a.awn b.awn": "m.awn a.awn b.awn",
		"TYPES: T\ninclude a, b":        "m.awn a.awn", // b is a type
		`include "a b"`:                 "m.awn:1:9: cannot include a b",
		"include a nosuch":              "m.awn:1:11: cannot include nosuch",
		"include no such":               "m.awn:1:9: cannot include no such",
	} {
		fsys := fstest.MapFS{"m.awn": {Data: []byte(line)}, "a.awn": {}, "b.awn": {}, "c.awn": {}, "b c.awn": {}}
		files, err := awn.ReadFiles(fsys, "m")
		if err == nil {
			_, err = awn.Compile(files)
		}
		var names []string
		for _, f := range files {
			names = append(names, f.Name)
		}
		got := strings.Join(names, " ")
		if err != nil {
			got, _, _ = strings.Cut(err.Error(), ": no such")
			got, _, _ = strings.Cut(got, ": file does not")
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", line, got, want)
		}
	}
}
