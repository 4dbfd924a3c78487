package snapshots

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"awndb/awn/source"
)

// WriteFile writes a file beside its place, and moves it there once it is whole and on the
// disk. It follows links. It replaces only an empty file or one that ours accepts; what names those.
func WriteFile(path, what string, ours func(path string) bool, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	switch {
	case err != nil && (!errors.Is(err, fs.ErrNotExist) || path == "" || os.IsPathSeparator(path[len(path)-1])):
		return source.PathError(path, err)
	case err != nil:
	case !old.Mode().IsRegular() || old.Size() > 0 && !ours(path):
		return fmt.Errorf("%s exists and is not %s, so it stays; choose another name", source.Printable(path), what)
	case old.Mode().Perm()&0o200 == 0:
		return source.PathError(path, fs.ErrPermission)
	}
	target := source.Real(path)
	temp, err := os.OpenFile(filepath.Join(filepath.Dir(target), ".awndb-"+rand.Text()[:8]), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return source.PathError(path, err)
	}
	defer os.Remove(temp.Name())
	if old != nil {
		_ = temp.Chmod(old.Mode().Perm()) // not every file system has modes
	}
	if err := cmp.Or(write(temp), temp.Sync(), temp.Close()); err != nil {
		return source.PathError(path, err)
	}
	if err := os.Rename(temp.Name(), target); err != nil {
		return source.PathError(path, err)
	}
	return nil
}
