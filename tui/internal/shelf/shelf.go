// Package shelf keeps sessions in the user's state folder, a file for each, so that they can be resumed.
package shelf

import (
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"awndb/awn/source"
	"awndb/snapshots"
)

// The rule for pruning: the latest sessions stay, as many as these allow. The very latest always does.
const (
	maxSessions = 30
	maxBytes    = 2 << 30
)

// A Shelf is a state folder.
type Shelf struct{ Dir string }

// Default returns the user's shelf.
func Default() Shelf {
	dir := os.Getenv("XDG_STATE_HOME")
	if !filepath.IsAbs(dir) {
		home, _ := os.UserHomeDir() // without one, the current folder serves
		dir = filepath.Join(home, ".local", "state")
	}
	return Shelf{filepath.Join(dir, "awndb")}
}

func (s Shelf) sessions() string { return filepath.Join(s.Dir, "sessions") }

// Probe returns the reason why no session can be kept, or nil.
func (s Shelf) Probe() error {
	if err := os.MkdirAll(s.sessions(), 0o700); err != nil {
		return source.PathError(s.Dir, err)
	}
	f, err := os.CreateTemp(s.sessions(), ".awndb-")
	if err != nil {
		return source.PathError(s.Dir, err)
	}
	defer os.Remove(f.Name())
	_, err = f.WriteString("\n") // a full disk has room for an empty file
	if err := errors.Join(err, f.Close()); err != nil {
		return source.PathError(s.Dir, err)
	}
	return nil
}

// An Entry is a session that is kept.
type Entry struct {
	Path, Name string
	File       os.FileInfo
}

var (
	fileName = regexp.MustCompile(`^(.*)-\d{8}-\d{6}-\w{4}\.toml$`)
	unsafe   = regexp.MustCompile(`[^\pL\pN_.-]+`)
)

// NewPath returns a path for a session of a scenario that no other session has.
func (s Shelf) NewPath(scenario string) string {
	name := []rune(strings.TrimLeft(unsafe.ReplaceAllString(scenario, "_"), "."))
	stamp := time.Now().Format("-20060102-150405-")
	return filepath.Join(s.sessions(), string(name[:min(len(name), 40)])+stamp+rand.Text()[:4]+".toml")
}

// own returns the sessions that have a file of their own, the latest first.
func (s Shelf) own() (entries []Entry) {
	files, _ := os.ReadDir(s.sessions()) // without the folder there are none
	for _, file := range files {
		parts := fileName.FindStringSubmatch(file.Name())
		if info, err := file.Info(); err == nil && parts != nil {
			entries = append(entries, Entry{filepath.Join(s.sessions(), file.Name()), parts[1], info})
		}
	}
	return latestFirst(entries)
}

func latestFirst(entries []Entry) []Entry {
	slices.SortStableFunc(entries, func(a, b Entry) int { return b.File.ModTime().Compare(a.File.ModTime()) })
	return entries
}

// Recent returns the sessions, the latest first. Among them are the two that older versions of awndb kept.
func (s Shelf) Recent() []Entry {
	entries := s.own()
	var last os.FileInfo
	for _, name := range []string{"last", "previous"} {
		path := filepath.Join(s.Dir, name+".toml")
		info, err := os.Stat(path)
		if err != nil || !snapshots.IsSnapshot(path) {
			continue
		}
		if last != nil { // previous comes after last, whatever their times
			return append(entries, Entry{path, name, info})
		}
		entries, last = latestFirst(append(entries, Entry{path, name, info})), info
	}
	return entries
}

// Has reports whether a path is that of a session on the shelf.
func (s Shelf) Has(path string) bool {
	dir := filepath.Dir(source.Real(path))
	return dir == source.Real(s.sessions()) || dir == source.Real(s.Dir)
}

// prune removes the sessions that are past the rule, and what killed processes have left behind.
func (s Shelf) prune() {
	var bytes int64
	for i, e := range s.own() {
		bytes += e.File.Size()
		if i >= maxSessions || i > 0 && bytes > maxBytes {
			_ = os.Remove(e.Path) // it does no harm if it stays
		}
	}
	files, _ := os.ReadDir(s.sessions())
	for _, file := range files {
		info, err := file.Info()
		if err == nil && strings.HasPrefix(file.Name(), ".awndb-") && time.Since(info.ModTime()) > 24*time.Hour {
			_ = os.Remove(filepath.Join(s.sessions(), file.Name()))
		}
	}
}

// Unchanged reports whether the file at a path is still the one that was seen there.
func Unchanged(path string, seen os.FileInfo) bool {
	now, err := os.Stat(path)
	return err == nil && seen != nil && os.SameFile(now, seen) && now.Size() == seen.Size() && now.ModTime().Equal(seen.ModTime())
}
