package tui

import (
	"fmt"
	"os"
	"path/filepath"
	"time"

	"awndb/snapshots"
)

// lastSession returns the file in which the latest session is kept.
func lastSession() string {
	dir := os.Getenv("XDG_STATE_HOME")
	if !filepath.IsAbs(dir) {
		home, _ := os.UserHomeDir() // without one, the current folder serves
		dir = filepath.Join(home, ".local", "state")
	}
	return filepath.Join(dir, "awndb", "last.toml")
}

// A keeper writes the session in the background whenever it has changed, so
// that even a crash loses at most the last moments.
type keeper struct {
	latest  chan *snapshots.Snapshot
	closing chan struct{}
	done    chan error
}

func newKeeper(path string) *keeper {
	k := &keeper{make(chan *snapshots.Snapshot, 1), make(chan struct{}), make(chan error)}
	go func() {
		var err error
		first := true
		for s := range k.latest {
			start := time.Now()
			err, first = keep(s, path, first), false
			select { // so that writing takes a small share of the time
			case <-time.After(10 * time.Since(start)):
			case <-k.closing:
			}
		}
		k.done <- err
	}()
	return k
}

// keep writes a snapshot. The first of a run sets the one before aside.
func keep(s *snapshots.Snapshot, path string, first bool) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("internal error: %v", r)
		}
		if err != nil {
			err = fmt.Errorf("the session could not be kept for --resume: %w", err)
		}
	}()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	if previous := filepath.Join(filepath.Dir(path), "previous.toml"); first && snapshots.IsSnapshot(path) {
		_, _ = os.Remove(previous), os.Link(path, previous) // a courtesy, where the file system has links
	}
	return s.Save(path)
}

// offer replaces the snapshot that waits to be written.
func (k *keeper) offer(s *snapshots.Snapshot) {
	select {
	case <-k.latest:
	default:
	}
	k.latest <- s
}

// close writes what waits, and returns the error of the last write.
func (k *keeper) close() error {
	close(k.closing)
	close(k.latest)
	return <-k.done
}
