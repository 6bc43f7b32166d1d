//go:build unix

package mic

import (
	"os"
	"runtime/debug"
	"sync"

	"golang.org/x/sys/unix"
)

// Hush keeps what ALSA and JACK write to descriptor 2 off the terminal, for the rest
// of the process. It moves [os.Stderr] and crash reports to a copy of the descriptor,
// so call it before other goroutines use them. Where that fails, nothing changes.
func Hush() { hush() }

var hush = sync.OnceFunc(func() {
	null, err := unix.Open(os.DevNull, unix.O_WRONLY|unix.O_CLOEXEC, 0)
	if err != nil {
		return
	}
	defer unix.Close(null) //nolint:errcheck // nothing was written
	kept, err := unix.FcntlInt(uintptr(unix.Stderr), unix.F_DUPFD_CLOEXEC, unix.Stderr+1)
	if err != nil {
		return
	}
	stderr := os.NewFile(uintptr(kept), os.Stderr.Name())
	if debug.SetCrashOutput(stderr, debug.CrashOptions{}) == nil && unix.Dup2(null, unix.Stderr) == nil {
		hushed, os.Stderr = os.Stderr, stderr
	}
})

// hushed keeps the first os.Stderr from being collected, which would close descriptor 2.
var hushed *os.File //nolint:unused // only held
