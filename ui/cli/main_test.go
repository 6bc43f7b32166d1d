package cli

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
)

var buildDir string

// The tests that run in this process expect a UTF-8 locale, whatever the user's is.
func TestMain(m *testing.M) {
	code := 1
	if os.Setenv("LC_ALL", "C.UTF-8") == nil {
		code = m.Run()
	}
	if buildDir != "" && os.RemoveAll(buildDir) != nil {
		code = 1
	}
	os.Exit(code)
}

var build = sync.OnceValue(func() (err error) {
	if buildDir, err = os.MkdirTemp("", "finetone"); err != nil {
		return err
	}
	if out, err := exec.Command("go", "build", "-o", buildDir, "finetone").CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}
	return nil
})

// binaryCommand runs the built binary, in a plain UTF-8 xterm's environment plus env.
func binaryCommand(t testing.TB, env []string, args ...string) *exec.Cmd {
	t.Helper()
	if err := build(); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), filepath.Join(buildDir, "finetone"), args...)
	cmd.Dir = t.TempDir()
	cmd.Env = append([]string{"PATH=" + os.Getenv("PATH"), "HOME=" + cmd.Dir, "TERM=xterm-256color", "LANG=C.UTF-8"}, env...)
	return cmd
}
