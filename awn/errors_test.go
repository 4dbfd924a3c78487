package awn_test

import (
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
		got := map[int]string{}
		for _, e := range errs {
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
