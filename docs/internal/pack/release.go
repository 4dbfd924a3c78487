package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"time"
)

// A release is what the packages of all targets share.
type release struct {
	stamp   string
	version string            // without its v
	time    time.Time         // of the commit, and so of every file: a commit always gives the same bytes
	files   map[string][]byte // all but the program, by their paths in an archive
}

// completions has the file in which each shell looks for its script.
var completions = map[string]string{"bash": "awndb", "zsh": "_awndb", "fish": "awndb.fish"}

// prepare builds the program for this machine under work, and gathers the release from it and from the source.
func prepare(work string) (*release, error) {
	stamp, err := checkoutStamp()
	if err != nil {
		return nil, err
	}
	program, err := target{runtime.GOOS, runtime.GOARCH}.build(work, stamp)
	if err != nil {
		return nil, err
	}
	line, err := output(nil, program, "--version")
	if err != nil {
		return nil, err
	}
	r := &release{stamp: stamp, files: map[string][]byte{}}
	r.version, r.time, err = parseVersion(line)
	if err != nil {
		return nil, err
	}
	if err := r.addGenerated(program); err != nil {
		return nil, err
	}
	return r, r.addDocs()
}

var versionLine = regexp.MustCompile(`^awndb version v(\S+) \(commit \w+, (\S+)\)\n$`)

// parseVersion reads what awndb --version prints.
func parseVersion(line string) (string, time.Time, error) {
	if line == "awndb version (devel) (commit unknown)\n" {
		return "0.0.0-unknown", time.Now().UTC(), nil
	}
	match := versionLine.FindStringSubmatch(line)
	if match == nil {
		return "", time.Time{}, fmt.Errorf("found no version in %q", line)
	}
	committed, err := time.Parse(time.RFC3339, match[2])
	return match[1], committed, err
}

// addGenerated adds the manual page and the completion scripts.
func (r *release) addGenerated(program string) error {
	page, err := r.manualPage(program)
	if err != nil {
		return err
	}
	r.files["man/awndb.1"] = []byte(page)
	for shell, name := range completions {
		script, err := output(nil, program, "completion", shell)
		if err != nil {
			return err
		}
		r.files["completions/"+shell+"/"+name] = []byte(script)
	}
	return nil
}

// addDocs adds the manual and the editors' files. They keep their paths, so that links between them work.
func (r *release) addDocs() error {
	patterns := []string{"README.md", "docs/*.md", "docs/*.svg", "docs/editors/vim/*/*.vim", "docs/editors/vscode/*.json"}
	for _, pattern := range patterns {
		paths, _ := fs.Glob(os.DirFS("."), pattern) // the pattern is well formed
		if len(paths) == 0 {
			return fmt.Errorf("found no %s", pattern)
		}
		for _, path := range paths {
			data, err := os.ReadFile(filepath.FromSlash(path))
			if err != nil {
				return err
			}
			r.files[path] = data
		}
	}
	return nil
}
