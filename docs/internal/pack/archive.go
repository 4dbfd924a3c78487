package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"testing/fstest"
)

// writeArchive writes a .zip for Windows and a .tar.gz for the others. It unpacks into one folder of its own name.
func (r *release) writeArchive(t target, binary string) error {
	program, err := os.ReadFile(binary)
	if err != nil {
		return err
	}
	name := fmt.Sprintf("awndb_%s_%s_%s", r.version, t.os, t.arch)
	tree := fstest.MapFS{}
	r.addFile(tree, name+"/"+t.executable(), program, 0o755)
	for path, data := range r.files {
		r.addFile(tree, name+"/"+path, data, 0o644)
	}

	extension, write := ".tar.gz", writeTar
	if t.os == "windows" {
		extension, write = ".zip", writeZip
	}
	var archive bytes.Buffer
	if err := write(&archive, tree); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(outputDir, name+extension), archive.Bytes(), 0o666)
}

// addFile adds a file and its folders to a tree in memory, where nothing has an owner or depends on the umask.
func (r *release) addFile(tree fstest.MapFS, path string, data []byte, mode fs.FileMode) {
	tree[path] = &fstest.MapFile{Data: data, Mode: mode, ModTime: r.time}
	for i, c := range path {
		if c == '/' {
			tree[path[:i]] = &fstest.MapFile{Mode: fs.ModeDir | 0o755, ModTime: r.time}
		}
	}
}

func writeTar(w io.Writer, tree fs.FS) error {
	compressor := gzip.NewWriter(w)
	archive := tar.NewWriter(compressor)
	err := archive.AddFS(tree)
	return errors.Join(err, archive.Close(), compressor.Close())
}

func writeZip(w io.Writer, tree fs.FS) error {
	archive := zip.NewWriter(w)
	err := archive.AddFS(tree)
	return errors.Join(err, archive.Close())
}
