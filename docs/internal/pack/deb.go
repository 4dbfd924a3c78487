package main

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing/fstest"
	"time"
)

const (
	nfpm              = "github.com/goreleaser/nfpm/v2/cmd/nfpm@v2.48.0"
	nfpmConfig        = "docs/internal/pack/nfpm.yaml"
	defaultMaintainer = "awndb packaging <packaging@awndb.invalid>"
)

// writeDeb lays out the files that nfpm.yaml names in a folder under work, and has nFPM pack them.
func (r *release) writeDeb(t target, binary, work string) error {
	version := debianVersion(r.version)
	maintainer := cmp.Or(os.Getenv("AWNDB_MAINTAINER"), defaultMaintainer)

	tree := fstest.MapFS{}
	for path, data := range r.files {
		r.addFile(tree, path, data, 0o644)
	}
	r.addFile(tree, "man/awndb.1.gz", compressed(r.files["man/awndb.1"]), 0o644)
	r.addFile(tree, "changelog.gz", compressed(r.changelog(version, maintainer)), 0o644)
	files := filepath.Join(work, "deb_"+t.arch)
	if err := os.CopyFS(files, tree); err != nil {
		return err
	}

	env := []string{
		"ARCH=" + t.arch,
		"VERSION=" + version,
		"MAINTAINER=" + maintainer,
		"BINARY=" + binary,
		"FILES=" + files,
		fmt.Sprint("SOURCE_DATE_EPOCH=", r.time.Unix()),
	}
	deb := filepath.Join(outputDir, fmt.Sprintf("awndb_%s_%s.deb", version, t.arch))
	_, err := output(env, "go", "run", nfpm, "package", "--config", nfpmConfig, "--target", deb)
	return err
}

// sinceTag is how git describe ends for a commit after a tag.
var sinceTag = regexp.MustCompile(`-(\d+)-(g[0-9a-f]+)`)

// debianVersion rewrites a version so that dpkg orders it rightly: 1.0.0~rc1, 1.0.0, 1.0.0+3.g41b0246.
func debianVersion(version string) string {
	version = sinceTag.ReplaceAllString(version, "+$1.$2")
	version = strings.Replace(version, "-", "~", 1)
	return strings.ReplaceAll(version, "-", ".")
}

// changelog returns the least that Debian asks for.
func (r *release) changelog(version, maintainer string) []byte {
	const entry = "awndb (%s) unstable; urgency=medium\n\n  * The changes are listed in the project's Git history.\n\n -- %s  %s\n"
	return fmt.Appendf(nil, entry, version, maintainer, r.time.Format(time.RFC1123Z))
}

// compressed is gzip -9n. Nothing in it can fail, since the level is valid and the output is in memory.
func compressed(data []byte) []byte {
	var out bytes.Buffer
	w, _ := gzip.NewWriterLevel(&out, gzip.BestCompression)
	_, _ = w.Write(data)
	_ = w.Close()
	return out.Bytes()
}
