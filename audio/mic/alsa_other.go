//go:build cgo && !linux

package mic

func unconfigured() bool { return false }

func alsaRoute(string) route { return route{} }
