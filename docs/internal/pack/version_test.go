package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const committed = "2024-03-09T10:20:30Z"

// TestVersion builds the program in each way that it can be built, from a repository of its own.
func TestVersion(t *testing.T) {
	enterRepository(t)
	commit := run(t, "git", "rev-parse", "HEAD")[:12]
	untagged := "v0.0.0-20240309102030-" + commit
	want := func(how, line, version string) {
		t.Helper()
		expected := "awndb version " + version + " (commit " + commit + ", " + committed + ")\n"
		if line != expected {
			t.Errorf("%s: found %q, want %q", how, line, expected)
		}
	}

	unrecorded := run(t, "go", "run", "-buildvcs=auto", ".", "--version")
	if unrecorded != "awndb version (devel) (commit unknown)\n" {
		t.Errorf("go run: found %q", unrecorded)
	}
	want("go build", builtVersion(t, "-buildvcs=true"), untagged)
	want("a package", packagedVersion(t), untagged)
	want("a source archive", archivedVersion(t), untagged)

	writeFile(t, "notes", "")
	want("go build, with changes", builtVersion(t, "-buildvcs=true"), untagged+"+dirty")
	want("a package, with changes", packagedVersion(t), untagged+"+dirty")
	run(t, "git", "clean", "--force")

	run(t, "git", "tag", "v1.2.0")
	want("a package, at a tag", packagedVersion(t), "v1.2.0")
	want("a source archive, at a tag", archivedVersion(t), "v1.2.0")

	run(t, "git", "commit", "--allow-empty", "--message", "Go on")
	run(t, "git", "tag", "no-version")
	commit = run(t, "git", "rev-parse", "HEAD")[:12]
	want("a package, after a tag", packagedVersion(t), "v1.2.0-1-g"+commit[:7])
}

func TestPackageVersions(t *testing.T) {
	for printed, want := range map[string]string{
		"v1.2.0":                             "1.2.0",
		"v1.2.0+dirty":                       "1.2.0+dirty",
		"v1.2.0-3-g41b0246":                  "1.2.0+3.g41b0246",
		"v1.2.0-rc1":                         "1.2.0~rc1",
		"v1.2.0-rc1-3-g41b0246":              "1.2.0~rc1+3.g41b0246",
		"v0.0.0-20240309102030-41b0246abcde": "0.0.0~20240309102030.41b0246abcde",
	} {
		version, _, err := parseVersion("awndb version " + printed + " (commit 41b0246abcde, " + committed + ")\n")
		check(t, err)
		if got := debianVersion(version); got != want {
			t.Errorf("%s is packaged as %s, want %s", printed, got, want)
		}
	}
}

// enterRepository moves to a new repository with one commit. That has the files at the top of the
// project, and takes the packages from the project itself, so that none is compiled again.
func enterRepository(t *testing.T) {
	project, err := filepath.Abs(top)
	check(t, err)
	t.Chdir(t.TempDir())
	for _, name := range []string{"main.go", "go.mod", "go.sum", ".stamp", ".gitattributes"} {
		data, err := os.ReadFile(filepath.Join(project, name))
		check(t, err)
		writeFile(t, name, string(data))
	}
	stamp, err := os.ReadFile(".stamp")
	check(t, err)
	if !strings.HasPrefix(string(stamp), "$Format:") {
		t.Skip("this is a source archive, whose stamp is already filled in")
	}
	run(t, "go", "mod", "edit", "-module=copy", "-require=awndb@v0.0.0", "-replace=awndb="+project)

	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	for _, role := range []string{"AUTHOR", "COMMITTER"} {
		t.Setenv("GIT_"+role+"_NAME", "test")
		t.Setenv("GIT_"+role+"_EMAIL", "test@awndb.invalid")
		t.Setenv("GIT_"+role+"_DATE", committed)
	}
	run(t, "git", "init")
	run(t, "git", "add", ".")
	run(t, "git", "commit", "--message", "Begin")
}

func builtVersion(t *testing.T, flags ...string) string {
	return run(t, buildProgram(t, flags...), "--version")
}

func packagedVersion(t *testing.T) string {
	stamp, err := checkoutStamp()
	check(t, err)
	return builtVersion(t, "-buildvcs=false", linkerFlags(stamp))
}

func archivedVersion(t *testing.T) string {
	dir := t.TempDir()
	archive := filepath.Join(dir, "source.tar")
	run(t, "git", "archive", "--output", archive, "HEAD")
	run(t, "tar", "-xf", archive, "-C", dir)
	return builtVersion(t, "-C", dir)
}

func writeFile(t *testing.T, path, text string) {
	check(t, os.WriteFile(path, []byte(text), 0o666))
}
