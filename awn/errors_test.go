package awn_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"awndb/awn/source"
)

// In testdata/errors, each line that gets an error ends in "--! " and a part of its cause.
func TestErrors(t *testing.T) {
	for path, text := range testdata(t, "errors/*.awn") {
		_, err := compile(text)
		errs, _ := err.(source.Errors)
		checkRemarks(t, path, text, errs)
	}
}

// checkRemarks holds errors or warnings against the "--! " at the ends of a text's lines.
func checkRemarks(t *testing.T, path, text string, remarks []*source.Error) {
	got := map[int]string{}
	for _, e := range remarks {
		got[e.At.Line()] += e.Cause + "\n"
	}
	for i, line := range strings.Split(text, "\n") {
		number := i + 1
		_, want, _ := strings.Cut(line, "--! ")
		missing := !strings.Contains(got[number], want)
		unwanted := want == "" && got[number] != ""
		if missing || unwanted {
			t.Errorf("%s:%d: got %q, want %q", path, number, got[number], want)
		}
	}
}

func TestABadHeadingIsTheOnlyError(t *testing.T) {
	const model = `TYPES:
    MSG = hello(IP)
VARIABLES:
    n: Int
    msg: MSG
FUNCTIONS:
    twice: Int -> Int
    twice(n) := 2 * n
proc P() := receive(msg). P()
NODE:
    P()
INITIAL:
    n := 1
PROPERTIES:
    calm := true
VIEWS:
    double := twice(n)
`
	for _, heading := range []string{"TYPES", "VARIABLES", "FUNCTIONS", "NODE", "INITIAL", "PROPERTIES", "VIEWS"} {
		misspelt := heading[:len(heading)-1]
		for line, want := range map[string]string{
			heading:        "the heading " + heading + " needs a colon",
			misspelt + ":": "there is no heading " + misspelt + "; did you mean " + heading + "?",
		} {
			_, err := compile(strings.Replace(model, heading+":", line, 1))
			errs, _ := errors.AsType[source.Errors](err)
			if len(errs) != 1 || !strings.Contains(errs[0].Cause, want) {
				t.Errorf("%q: got %v, want only %s", line, err, want)
			}
		}
	}
}

func TestANameLikeAHeadingIsNotBlamedForAnotherError(t *testing.T) {
	const want = `found ")", want a type`
	for _, text := range []string{
		"TYPES:\n    NODE\n    A = Pow()",
		"VARIABLES:\n    VIEWS:\n        Pow()",
	} {
		if _, err := compile(text); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestErrorsAtTheEdgesOfTheSyntax(t *testing.T) {
	for text, want := range map[string]string{
		"include":                                        "want the name of a file",
		"CONSTANTS: c: DATA := \"caf\xe9\"":              "not UTF-8",
		"TYPES: T = a | b\nVARIABELS:\nx: Int":           "did you mean VARIABLES?",
		"VARIABLES: 0: Int":                              "want a name",
		"CONSTANTS: (: Int":                              "want",
		"TYPES: T = a | b; T = c | d\nCONSTANTS: k := c": "unknown name c",
	} {
		if _, err := compile(text); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
