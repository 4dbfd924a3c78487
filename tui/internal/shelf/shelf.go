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

// snapshots.WriteFile and Probe give a file a temporary name while they write it.
// One that has kept such a name for long was left by a killed process.
const (
	tempPrefix = ".awndb-"
	maxTempAge = 24 * time.Hour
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
	f, err := os.CreateTemp(s.sessions(), tempPrefix)
	if err != nil {
		return source.PathError(s.Dir, err)
	}
	defer os.Remove(f.Name())
	_, writeErr := f.WriteString("\n") // a full disk has room for an empty file
	closeErr := f.Close()
	if err := errors.Join(writeErr, closeErr); err != nil {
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
	// fileName matches what NewPath makes, such as figure2-20250131-235959-K7QZ.toml. Its group is the scenario.
	fileName = regexp.MustCompile(`^(.*)-\d{8}-\d{6}-\w{4}\.toml$`)
	unsafe   = regexp.MustCompile(`[^\pL\pN_.-]+`)
)

// NewPath returns a path for a session of a scenario that no other session has.
func (s Shelf) NewPath(scenario string) string {
	stamp := time.Now().Format("20060102-150405")
	random := rand.Text()[:4]
	return filepath.Join(s.sessions(), safeName(scenario)+"-"+stamp+"-"+random+".toml")
}

// safeName makes a scenario's name fit to start that of a file: "../a new/one" becomes "_a_new_one".
func safeName(scenario string) string {
	const longest = 40 // characters
	name := unsafe.ReplaceAllString(scenario, "_")
	name = strings.TrimLeft(name, ".") // or the file would be hidden
	characters := []rune(name)
	return string(characters[:min(len(characters), longest)])
}

// own returns the sessions that have a file of their own, the latest first.
func (s Shelf) own() (entries []Entry) {
	files, _ := os.ReadDir(s.sessions()) // without the folder there are none
	for _, file := range files {
		parts := fileName.FindStringSubmatch(file.Name())
		info, err := file.Info()
		if parts == nil || err != nil {
			continue
		}
		path := filepath.Join(s.sessions(), file.Name())
		entries = append(entries, Entry{Path: path, Name: parts[1], File: info})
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
	older := s.ofOlderVersions()
	if len(older) == 0 {
		return entries
	}
	// Only the first takes its place by its time: previous comes after last, whatever their times.
	entries = latestFirst(append(entries, older[0]))
	return append(entries, older[1:]...)
}

// ofOlderVersions returns those of last.toml and previous.toml that are snapshots, in that order.
func (s Shelf) ofOlderVersions() (entries []Entry) {
	for _, name := range []string{"last", "previous"} {
		path := filepath.Join(s.Dir, name+".toml")
		info, err := os.Stat(path)
		if err == nil && snapshots.IsSnapshot(path) {
			entries = append(entries, Entry{Path: path, Name: name, File: info})
		}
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
	s.removeOldSessions()
	s.removeLeftovers()
}

func (s Shelf) removeOldSessions() {
	var bytes int64 // in the sessions so far
	for i, e := range s.own() {
		bytes += e.File.Size()
		isLatest := i == 0
		fits := i < maxSessions && bytes <= maxBytes
		if !isLatest && !fits {
			_ = os.Remove(e.Path) // it does no harm if it stays
		}
	}
}

func (s Shelf) removeLeftovers() {
	files, _ := os.ReadDir(s.sessions()) // without the folder there are none
	for _, file := range files {
		if !strings.HasPrefix(file.Name(), tempPrefix) {
			continue
		}
		info, err := file.Info()
		if err == nil && time.Since(info.ModTime()) > maxTempAge {
			_ = os.Remove(filepath.Join(s.sessions(), file.Name()))
		}
	}
}

// Unchanged reports whether the file at a path is still the one that was seen there.
func Unchanged(path string, seen os.FileInfo) bool {
	now, err := os.Stat(path)
	if err != nil || seen == nil {
		return false
	}
	return os.SameFile(now, seen) && now.Size() == seen.Size() && now.ModTime().Equal(seen.ModTime())
}
