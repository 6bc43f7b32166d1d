//go:build linux

package cli

import (
	"bufio"
	"bytes"
	"os"
	"strings"
	"testing"
)

// endlessStream is how a recorder begins a WAV stream, followed by seconds of a tone.
func endlessStream(seconds float64) []byte {
	content := wavBytes(8000, 16, seconds, tone(441.37, 0.5))
	copy(content[40:], "\xff\xff\xff\xff")
	return content
}

// openPipe is a pipe that holds content and stays open.
func openPipe(t *testing.T, content []byte) *os.File {
	t.Helper()
	r, w, err := os.Pipe()
	if err == nil {
		_, err = w.Write(content)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = r.Close(), w.Close() })
	return r
}

func TestRowsAppearWhileThePipeIsOpen(t *testing.T) {
	t.Parallel()
	cmd := binaryCommand(t, nil, "analyze", "--track", "--peaks", "1", "-")
	cmd.Stdin = openPipe(t, endlessStream(0.2))
	term := onTerminal(t, cmd)
	term.await(`0\.1280 +1 +441\.3`) // the last frame that those samples make
	term.press("\x03")
	term.awaitExit(0)
}

func TestCtrlCPrintsTheSummarySoFar(t *testing.T) {
	t.Parallel()
	cmd := binaryCommand(t, nil, "analyze", "-")
	input, feed, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	cmd.Stdin = input
	term := onTerminal(t, cmd)
	go func() { // as a recorder would, until the pipe closes
		defer feed.Close() //nolint:errcheck // the test is over
		content := endlessStream(100)
		for _, err := feed.Write(content); err == nil; _, err = feed.Write(content[44:]) {
		}
	}()
	term.await(`\d:\d\d read`) // the progress line
	term.press("\x03")
	term.awaitExit(0)
	term.await(`0\.00 +[\d.]+ +441\.370`)
	term.check(input.Close())
}

func TestTheViewerTakesKeysWhileItReadsAPipe(t *testing.T) {
	t.Parallel()
	cmd := binaryCommand(t, nil, "-")
	cmd.Stdin = openPipe(t, endlessStream(1))
	term := onTerminal(t, cmd)
	term.await(reads441)
	term.press("a")
	term.await(`a = 0\.95`)
	term.quit()
}

func TestAClosedStdoutEndsItQuietly(t *testing.T) {
	t.Parallel()
	cmd := binaryCommand(t, nil, "analyze", "--track", "--demo")
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	stdout, err := cmd.StdoutPipe()
	if err != nil || cmd.Start() != nil {
		t.Fatal(err)
	}
	line, _ := bufio.NewReader(stdout).ReadString('\n')
	_ = stdout.Close()
	if err := cmd.Wait(); err != nil || stderr.Len() > 0 || !strings.HasPrefix(line, "demo") {
		t.Errorf("%v: %q after %q", err, stderr.String(), line)
	}
}
