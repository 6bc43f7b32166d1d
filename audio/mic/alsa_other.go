//go:build cgo && !linux

package mic

func unconfigured() bool { return false }
