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
// disk. It follows links. It replaces only an empty file or one that ours accepts. what says
// in an error which files those are, as in "a snapshot".
func WriteFile(path, what string, ours func(path string) bool, write func(io.Writer) error) error {
	old, err := replaceable(path, what, ours)
	if err != nil {
		return err
	}
	target := source.Real(path)
	tempPath := filepath.Join(filepath.Dir(target), ".awndb-"+rand.Text()[:8])
	temp, err := os.OpenFile(tempPath, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return source.PathError(path, err)
	}
	defer os.Remove(temp.Name())
	if old != nil {
		_ = temp.Chmod(old.Mode().Perm()) // not every file system has modes
	}
	writeErr := write(temp)
	syncErr := temp.Sync()
	closeErr := temp.Close()
	if err := cmp.Or(writeErr, syncErr, closeErr); err != nil {
		return source.PathError(path, err)
	}
	if err := os.Rename(temp.Name(), target); err != nil {
		return source.PathError(path, err)
	}
	return nil
}

// replaceable returns the file that WriteFile would replace, or nil if there is none.
// It returns an error if nothing may be written at that path.
func replaceable(path, what string, ours func(path string) bool) (fs.FileInfo, error) {
	const ownerMayWrite = 0o200
	old, err := os.Stat(path)
	if err != nil {
		namesAFile := path != "" && !os.IsPathSeparator(path[len(path)-1])
		if namesAFile && errors.Is(err, fs.ErrNotExist) {
			return nil, nil
		}
		return nil, source.PathError(path, err)
	}
	mayGo := old.Mode().IsRegular() && (old.Size() == 0 || ours(path))
	if !mayGo {
		return nil, fmt.Errorf("%s exists and is not %s, so it stays; choose another name", source.Printable(path), what)
	}
	if old.Mode().Perm()&ownerMayWrite == 0 {
		return nil, source.PathError(path, fs.ErrPermission)
	}
	return old, nil
}
