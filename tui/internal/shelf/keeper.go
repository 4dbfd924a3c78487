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

	wake    chan struct{} // has a value while there is news in waiting
	closing chan struct{} // closed to cut the rest between two writes short
	done    chan error    // gets the error of the last write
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
	k := &Keeper{
		shelf:   s,
		report:  report,
		wake:    make(chan struct{}, 1),
		closing: make(chan struct{}),
		done:    make(chan error),
	}
	go k.work()
	return k
}

// Offer replaces the version of a session that waits to be written.
func (k *Keeper) Offer(v Version) {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.waiting = slices.DeleteFunc(k.waiting, func(old Version) bool { return old.Path == v.Path })
	k.waiting = append(k.waiting, v)
	select {
	case k.wake <- struct{}{}:
	default: // it has been woken already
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
		k.rest(time.Since(start))
	}
	k.done <- err
}

// rest waits for much longer than some work took, so that writing takes a small share of the time.
func (k *Keeper) rest(worked time.Duration) {
	const restPerWork = 10
	select {
	case <-time.After(restPerWork * worked):
	case <-k.closing:
	}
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
	v.Resumed.retire()
	k.shelf.prune()
	return nil
}

// retire removes the file that a session was resumed from. It leaves the files of older
// versions of awndb, and one that has changed, since another screen may still be at work in it.
func (e Entry) retire() {
	isOwn := fileName.MatchString(filepath.Base(e.Path))
	if isOwn && Unchanged(e.Path, e.File) {
		_ = os.Remove(e.Path) // it does no harm if it stays
	}
}
