//go:build !unix

package mic

// Hush does nothing here: only Unix audio libraries write to the terminal.
func Hush() {}
