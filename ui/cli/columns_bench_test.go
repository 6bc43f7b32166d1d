//go:build linux

package cli

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
)

// BenchmarkTenMillionRows sums up a long text capture, which must take under 128 MB.
func BenchmarkTenMillionRows(b *testing.B) {
	path := filepath.Join(b.TempDir(), "long.csv")
	f, err := os.Create(path)
	if err != nil {
		b.Fatal(err)
	}
	w := bufio.NewWriter(f)
	_, _ = w.WriteString("Time (us),CH1 (mV)\n") // Flush reports a failure
	for k := range 10_000_000 {
		_, _ = fmt.Fprintf(w, "%d,%d\n", 10*k, int(3000*math.Sin(0.0777*float64(k))))
	}
	if err := errors.Join(w.Flush(), f.Close()); err != nil {
		b.Fatal(err)
	}
	var cmd *exec.Cmd
	timeCommand(b, 1, func() *exec.Cmd {
		cmd = binaryCommand(b, nil, "analyze", path)
		return cmd
	})
	megabytes := float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1024
	b.ReportMetric(megabytes, "peak-MB")
	if megabytes > 128 {
		b.Errorf("took %.0f MB", megabytes)
	}
}
