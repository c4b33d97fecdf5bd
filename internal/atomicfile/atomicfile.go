// Package atomicfile replaces a file whole or not at all.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// File is a file being written under a temporary name.
type File struct {
	*os.File
	target string // empty when writing straight to a device or a pipe
}

// Create begins to replace the file at path. It follows symbolic links, and
// keeps the permissions of a file that is there.
func Create(path string) (*File, error) {
	existing, err := os.Stat(path)
	// A name such as /dev/stdout may lead to a file that the shell has open.
	if err == nil && (!existing.Mode().IsRegular() || strings.HasPrefix(path, "/dev/std") || strings.HasPrefix(path, "/dev/fd/")) {
		direct, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		return &File{File: direct}, err
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	name := filepath.Join(filepath.Dir(path), ".rdfhash-"+rand.Text()[:12]+".tmp")
	temporary, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, renamed(err, path)
	}
	f := &File{temporary, path}
	if existing != nil {
		if err := temporary.Chmod(existing.Mode().Perm()); err != nil {
			f.Abort()
			return nil, renamed(err, path)
		}
	}
	return f, nil
}

// renamed makes an error name the file that the user asked for.
func renamed(err error, path string) error {
	var failure *fs.PathError
	if path != "" && errors.As(err, &failure) {
		failure.Path = path
	}
	return err
}

// Write writes to the temporary file.
func (f *File) Write(p []byte) (int, error) {
	n, err := f.File.Write(p)
	return n, renamed(err, f.target)
}

// Commit puts the file in place. If that fails, the old one stays.
func (f *File) Commit() error {
	if f.target == "" {
		return f.Close()
	}
	err := errors.Join(f.Sync(), f.Close())
	if err == nil {
		err = os.Rename(f.Name(), f.target)
	}
	if err != nil {
		f.Abort()
	}
	return renamed(err, f.target)
}

// Abort drops what was written. After Commit it does nothing.
func (f *File) Abort() {
	_ = f.Close() // nothing in it is wanted
	if f.target != "" {
		_ = os.Remove(f.Name())
	}
}

// WriteFile replaces a file with the given content.
func WriteFile(path string, content []byte) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	defer f.Abort()
	if _, err := f.Write(content); err != nil {
		return err
	}
	return f.Commit()
}
