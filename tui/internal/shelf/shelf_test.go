package shelf

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"awndb/snapshots"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func snapshot(t *testing.T) *snapshots.Snapshot {
	return must(snapshots.Open(t.Context(), "election", snapshots.Options{})).Capture()
}

// put makes a file that begins as a snapshot does, and has a size and an age.
func put(path string, size int64, age time.Duration) string {
	must(0, os.MkdirAll(filepath.Dir(path), 0o777))
	must(0, os.WriteFile(path, []byte("format = \"awndb snapshot\"\n"), 0o666))
	must(0, os.Truncate(path, size))
	must(0, os.Chtimes(path, time.Time{}, time.Now().Add(-age)))
	return path
}

// names lists the sessions on a shelf, the latest first.
func names(s Shelf) string {
	var all []string
	for _, e := range s.Recent() {
		all = append(all, e.Name)
	}
	return strings.Join(all, " ")
}

// keep has a keeper write some versions, and waits for it.
func keep(t *testing.T, s Shelf, versions ...Version) {
	k := s.NewKeeper(func(err error) { must(0, err) })
	for _, v := range versions {
		k.Offer(v)
	}
	must(0, k.Close())
}

func TestDefault(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	for state, want := range map[string]string{
		home:       "awndb",
		"":         ".local/state/awndb",
		"relative": ".local/state/awndb",
	} {
		t.Setenv("XDG_STATE_HOME", state)
		if got := Default().Dir; got != filepath.Join(home, want) {
			t.Errorf("%q gives %s", state, got)
		}
	}
}

func TestTheFilesOfOlderVersionsAreListed(t *testing.T) {
	s := Shelf{t.TempDir()}
	put(filepath.Join(s.Dir, "previous.toml"), 100, time.Minute)
	put(s.NewPath("old"), 100, 3*time.Hour)
	put(filepath.Join(s.sessions(), "notes.toml"), 100, 0)
	last := put(filepath.Join(s.Dir, "last.toml"), 5, 0) // too short to be one
	if got := names(s); got != "previous old" {
		t.Errorf("got %s", got)
	}
	put(last, 100, 2*time.Hour)
	if got := names(s); got != "last old previous" {
		t.Errorf("got %s", got)
	}
	put(s.NewPath("../a new/one"), 100, time.Hour)
	if got := names(s); got != "_a_new_one last old previous" {
		t.Errorf("got %s", got)
	}
	if !s.Has(last) || !s.Has(s.NewPath("x")) || s.Has(filepath.Join(t.TempDir(), "last.toml")) {
		t.Error("Has does not go by the folder")
	}
}

func TestPruning(t *testing.T) {
	s := Shelf{t.TempDir()}
	for n := 2; n <= maxSessions; n++ { // the higher its number, the older a session is
		put(s.NewPath(fmt.Sprint(n)), 100, time.Duration(n-1)*time.Hour)
	}
	stale := put(filepath.Join(s.sessions(), ".awndb-stale"), 1, 25*time.Hour)
	busy := put(filepath.Join(s.sessions(), ".awndb-busy"), 1, 23*time.Hour)
	notes := put(filepath.Join(s.sessions(), "notes"), 1, 99*time.Hour)
	keep(t, s, Version{Snapshot: snapshot(t), Path: s.NewPath("1")})
	if got := names(s); !strings.HasPrefix(got, "1 2 ") || !strings.HasSuffix(got, " 29 30") {
		t.Errorf("with as many as may stay, there are %s", got)
	}
	keep(t, s, Version{Snapshot: snapshot(t), Path: s.NewPath("0")})
	if got := names(s); len(s.Recent()) != maxSessions || !strings.HasSuffix(got, " 28 29") {
		t.Errorf("with one more, there are %s", got)
	}
	for path, stays := range map[string]bool{stale: false, busy: true, notes: true} {
		_, err := os.Stat(path)
		exists := err == nil
		if exists != stays {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestPruningBySize(t *testing.T) {
	for latest, want := range map[int64]string{
		maxBytes - 200: "a b c",
		maxBytes - 199: "a b",
		maxBytes + 1:   "a",
	} {
		s := Shelf{t.TempDir()}
		put(s.NewPath("a"), latest, time.Hour) // a file with a hole takes no room
		put(s.NewPath("b"), 100, 2*time.Hour)
		put(s.NewPath("c"), 100, 3*time.Hour)
		s.prune()
		if got := names(s); got != want {
			t.Errorf("with %d bytes in the latest: got %s, want %s", latest, got, want)
		}
	}
}

func TestAResumedSessionReplacesItsOldFile(t *testing.T) {
	for _, c := range []struct {
		name, want string
		meanwhile  func(path string)
	}{
		{"nothing", "new", func(string) {}},
		{"it grows", "new old", func(path string) { put(path, 101, time.Hour) }},
		{"it is written", "new old", func(path string) { put(path, 100, time.Minute) }},
	} {
		s := Shelf{t.TempDir()}
		path := put(s.NewPath("old"), 100, time.Hour)
		resumed := s.Recent()[0]
		c.meanwhile(path)
		keep(t, s, Version{Snapshot: snapshot(t), Path: s.NewPath("new"), Resumed: resumed})
		if got := names(s); got != c.want {
			t.Errorf("if %s: got %s, want %s", c.name, got, c.want)
		}
	}
	s := Shelf{t.TempDir()}
	put(filepath.Join(s.Dir, "last.toml"), 100, time.Hour)
	keep(t, s, Version{Snapshot: snapshot(t), Path: s.NewPath("new"), Resumed: s.Recent()[0]})
	if got := names(s); got != "new last" {
		t.Errorf("after resuming the file of an older version: got %s", got)
	}
}

func TestEverySessionThatWaitsIsWritten(t *testing.T) {
	s := Shelf{t.TempDir()}
	session := snapshot(t)
	var versions []Version
	for range 5 {
		v := Version{Snapshot: session, Path: s.NewPath("same")}
		versions = append(versions, v, v)
	}
	keep(t, s, versions...)
	if got := names(s); got != "same same same same same" {
		t.Errorf("got %s", got)
	}
}

func TestAFolderThatCannotBeWritten(t *testing.T) {
	good := Shelf{t.TempDir()}
	err := good.Probe()
	if err != nil || len(must(os.ReadDir(good.sessions()))) > 0 {
		t.Errorf("the probe of a good folder fails or leaves a file: %v", err)
	}
	notAFolder := put(filepath.Join(t.TempDir(), "file"), 1, 0)
	s := Shelf{notAFolder}
	if err := s.Probe(); err == nil || !strings.HasPrefix(err.Error(), s.Dir) {
		t.Errorf("got %v", err)
	}
	failures := 0
	k := s.NewKeeper(func(error) { failures++ })
	k.Offer(Version{Snapshot: snapshot(t), Path: s.NewPath("a")})
	k.Offer(Version{Snapshot: snapshot(t), Path: s.NewPath("b")})
	err = k.Close()
	if err == nil || failures != 2 {
		t.Errorf("got %v, after %d reports", err, failures)
	}
}
