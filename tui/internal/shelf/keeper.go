package shelf

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"awndb/snapshots"
)

// A Keeper writes sessions in the background whenever they have changed, so that
// even a crash loses at most the last moments.
type Keeper struct {
	shelf  Shelf
	report func(error)

	mu      sync.Mutex
	waiting []Version // one for each path, in the order in which they changed

	wake, closing chan struct{}
	done          chan error
}

// A Version is a session at one moment.
type Version struct {
	*snapshots.Snapshot
	Path    string
	Saved   Saved
	Resumed Entry // the file that the session goes on from, if it has all of that; it is then removed
}

func (v Version) write(w io.Writer) error {
	if err := v.Saved.write(w); err != nil {
		return err
	}
	return v.Write(w)
}

// NewKeeper starts a keeper, which reports how each write went.
func (s Shelf) NewKeeper(report func(error)) *Keeper {
	k := &Keeper{shelf: s, report: report, wake: make(chan struct{}, 1), closing: make(chan struct{}), done: make(chan error)}
	go k.work()
	return k
}

// Offer replaces the version of a session that waits to be written.
func (k *Keeper) Offer(v Version) {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.waiting = append(slices.DeleteFunc(k.waiting, func(old Version) bool { return old.Path == v.Path }), v)
	select {
	case k.wake <- struct{}{}:
	default:
	}
}

// Close writes what waits, and returns the error of the last write.
func (k *Keeper) Close() error {
	close(k.closing)
	close(k.wake)
	return <-k.done
}

func (k *Keeper) take() []Version {
	k.mu.Lock()
	defer k.mu.Unlock()
	versions := k.waiting
	k.waiting = nil
	return versions
}

func (k *Keeper) work() {
	var err error
	for range k.wake {
		start := time.Now()
		for _, v := range k.take() {
			err = k.write(v)
			k.report(err)
		}
		select { // so that writing takes a small share of the time
		case <-time.After(10 * time.Since(start)):
		case <-k.closing:
		}
	}
	k.done <- err
}

func (k *Keeper) write(v Version) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("internal error: %v", r)
		}
	}()
	if err := os.MkdirAll(filepath.Dir(v.Path), 0o700); err != nil {
		return err
	}
	if err := snapshots.WriteFile(v.Path, "a snapshot", snapshots.IsSnapshot, v.write); err != nil {
		return err
	}
	// Another screen may still be at work in the file that this session was resumed from.
	if old := v.Resumed; fileName.MatchString(filepath.Base(old.Path)) && Unchanged(old.Path, old.File) {
		_ = os.Remove(old.Path) // it does no harm if it stays
	}
	k.shelf.prune()
	return nil
}
