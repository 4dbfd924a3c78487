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
	latest  chan kept
	closing chan struct{}
	done    chan error
}

type kept struct {
	*snapshots.Snapshot
	first bool // of its session
}

func newKeeper(path string) *keeper {
	k := &keeper{latest: make(chan kept, 1), closing: make(chan struct{}), done: make(chan error)}
	go func() {
		var err error
		for s := range k.latest {
			start := time.Now()
			err = keep(s.Snapshot, path, s.first)
			select { // so that writing takes a small share of the time
			case <-time.After(10 * time.Since(start)):
			case <-k.closing:
			}
		}
		k.done <- err
	}()
	return k
}

// keep writes a snapshot. The first of a session sets the one before aside.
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
func (k *keeper) offer(s *snapshots.Snapshot, first bool) {
	select {
	case waiting := <-k.latest:
		first = first || waiting.first
	default:
	}
	k.latest <- kept{s, first}
}

// close writes what waits, and returns the error of the last write.
func (k *keeper) close() error {
	close(k.closing)
	close(k.latest)
	return <-k.done
}
