// Pack builds awndb's archives and Debian packages into .dist. It runs at the top of the source, as .ci/package sees to.
//
// It first builds the program for this machine, and asks that for its version, its help and its
// completion scripts. So a package says of the program only what the program says of itself.
package main

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

const outputDir = ".dist"

var targets = []target{
	{"linux", "amd64"}, {"linux", "arm64"},
	{"darwin", "amd64"}, {"darwin", "arm64"},
	{"windows", "amd64"}, {"windows", "arm64"},
}

func main() {
	if err := pack(); err != nil {
		fmt.Fprintln(os.Stderr, "pack:", err)
		os.Exit(1)
	}
}

func pack() error {
	work, err := os.MkdirTemp("", "awndb-pack-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)

	r, err := prepare(work)
	if err != nil {
		return err
	}
	if err := os.RemoveAll(outputDir); err != nil {
		return err
	}
	if err := os.Mkdir(outputDir, 0o777); err != nil {
		return err
	}
	for _, t := range targets {
		if err := r.packFor(t, work); err != nil {
			return fmt.Errorf("%s/%s: %w", t.os, t.arch, err)
		}
	}
	return writeChecksums()
}

// packFor writes a target's archive and, for Linux, its Debian package.
func (r *release) packFor(t target, work string) error {
	binary, err := t.build(work, r.stamp)
	if err != nil {
		return err
	}
	if err := r.writeArchive(t, binary); err != nil {
		return err
	}
	if t.os != "linux" {
		return nil
	}
	return r.writeDeb(t, binary, work)
}

// writeChecksums lists what has been built, for sha256sum --check and on standard output.
func writeChecksums() error {
	entries, err := os.ReadDir(outputDir)
	if err != nil {
		return err
	}
	var sums strings.Builder
	for _, entry := range entries {
		path := filepath.Join(outputDir, entry.Name())
		data, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(data), entry.Name())
		fmt.Println(path)
	}
	return os.WriteFile(filepath.Join(outputDir, "SHA256SUMS"), []byte(sums.String()), 0o666)
}
