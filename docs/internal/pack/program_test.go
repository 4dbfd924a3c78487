package main

import (
	"path/filepath"
	"runtime"
	"slices"
	"testing"
)

// top is the top of the project.
const top = "../../.."

// buildProgram runs go build with some flags, and returns the path of the result.
func buildProgram(t *testing.T, flags ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), target{os: runtime.GOOS}.executable())
	run(t, "go", slices.Concat([]string{"build"}, flags, []string{"-o", path})...)
	return path
}

func run(t *testing.T, program string, args ...string) string {
	t.Helper()
	out, err := output(nil, program, args...)
	check(t, err)
	return out
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
