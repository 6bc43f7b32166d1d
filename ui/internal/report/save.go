package report

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

// Replace writes a file whole or not at all: on failure, what was at path stays.
func Replace(path string, content []byte) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if old, err := os.Stat(path); err == nil && !old.Mode().IsRegular() {
		return errors.New("it is not a regular file")
	}
	draft := draftBeside(path)
	if err := create(draft, content); err != nil {
		return plainly(err)
	}
	if err := os.Rename(draft, path); err != nil {
		return errors.Join(errors.Unwrap(err), os.Remove(draft))
	}
	return nil
}

func draftBeside(path string) string {
	return filepath.Join(filepath.Dir(path), ".finetone-"+rand.Text())
}

// NewStem is a name, without its ending, for what is saved now.
func NewStem() string { return "finetone-" + time.Now().Format("20060102-150405") }

// File is content for a file whose name ends in Suffix.
type File struct {
	Suffix  string
	Content []byte
}

// SaveNew writes all the files or none, under a stem that overwrites nothing: the one
// given, or that with a number. It returns the stem used.
func SaveNew(stem string, files ...File) (string, error) {
	for n := 1; ; n++ {
		numbered := stem
		if n > 1 {
			numbered = fmt.Sprintf("%s-%d", stem, n)
		}
		if err := createAll(numbered, files); !errors.Is(err, fs.ErrExist) {
			return numbered, plainly(err)
		}
	}
}

func createAll(stem string, files []File) error {
	for i, f := range files {
		if err := create(stem+f.Suffix, f.Content); err != nil {
			for _, made := range files[:i] {
				err = errors.Join(err, os.Remove(stem+made.Suffix))
			}
			return err
		}
	}
	return nil
}

// create writes a file that does not exist yet, and leaves none if that fails.
func create(path string, content []byte) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = f.Write(content)
	if err = errors.Join(err, f.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}

// plainly is an error's cause without the path, which the caller words better.
func plainly(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
