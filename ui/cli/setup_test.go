//go:build linux

package cli

import (
	"archive/tar"
	"compress/gzip"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// script runs one of the Makefile's scripts with some programs replaced by lines of shell.
func script(t *testing.T, standIns map[string]string, args ...string) string {
	t.Helper()
	bin := t.TempDir()
	for name, body := range standIns {
		if err := os.WriteFile(filepath.Join(bin, name), []byte("#!/bin/sh\n"+body+"\n"), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.Command("sh", args...)
	cmd.Dir, cmd.Env = "../..", append(os.Environ(), "PATH="+bin+":"+os.Getenv("PATH"), "CGO_ENABLED=")
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return string(out)
}

func TestSetUpKeepsTheJACKThatIsInstalled(t *testing.T) {
	for installed, want := range map[string]string{"libjack0": " libjack-dev ", "libjack-jackd2-0": " libjack-jackd2-dev ", "neither": "portaudio19-dev pkg-config"} {
		out := script(t, map[string]string{
			"pkg-config": "exit 1", "id": "echo 0", "apt-get": `echo apt-get "$@"`,
			"dpkg-query": `[ "$4" = ` + installed + ` ] && echo install ok installed`,
		}, ".make/setup.sh")
		if !strings.Contains(out, want) || !strings.Contains(out, "--no-remove") {
			t.Errorf("with %s: %s", installed, out)
		}
	}
}

func TestATarballIsRootsWithEitherTar(t *testing.T) {
	need(t, "bsdtar")
	for _, standIns := range []map[string]string{{}, {"tar": `exec bsdtar "$@"`}} {
		tree, out := t.TempDir(), t.TempDir()
		if err := os.Mkdir(filepath.Join(tree, "bin"), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(tree, "bin/finetone"), []byte("#!/bin/sh\necho finetone 1.2\n"), 0o700); err != nil {
			t.Fatal(err)
		}
		script(t, standIns, ".make/dist.sh", tree, out)
		balls, _ := filepath.Glob(filepath.Join(out, "finetone-1.2-*.tar.gz"))
		unzipped, err := gzip.NewReader(strings.NewReader(string(contentOf(t, balls[0]))))
		if err != nil {
			t.Fatal(err)
		}
		if header, err := tar.NewReader(unzipped).Next(); err != nil || header.Uid != 0 || header.Gid != 0 {
			t.Errorf("%+v, %v", header, err)
		}
	}
}
