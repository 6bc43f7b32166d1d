//go:build unix

// Screenshot runs a program on a pseudo-terminal and saves its screen as a PNG, for the manual.
//
//	screenshot OUT.png COLUMNSxROWS PROGRAM [ARG...]
package main

import (
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"time"

	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
)

const (
	runFor = 12700 * time.Millisecond // long enough for a history to show, and between two of the demo's plucks
	quiet  = 10 * time.Millisecond    // a gap in the output that is one between frames
)

func main() {
	log.SetFlags(0)
	var columns, rows uint16
	if len(os.Args) < 4 {
		log.Fatal("usage: screenshot OUT.png COLUMNSxROWS PROGRAM [ARG...]")
	}
	if _, err := fmt.Sscanf(os.Args[2], "%dx%d", &columns, &rows); err != nil {
		log.Fatalf("%s is no size such as 120x36", os.Args[2])
	}
	screen, err := watch(exec.Command(os.Args[3], os.Args[4:]...), columns, rows)
	if err == nil {
		err = paint(screen, os.Args[1])
	}
	if err != nil {
		log.Fatal(err)
	}
}

// watch returns the program's screen after runFor, at the end of a frame.
func watch(cmd *exec.Cmd, columns, rows uint16) (*vt.Emulator, error) {
	cmd.Env = []string{"TERM=xterm-256color", "COLORTERM=truecolor", "LANG=C.UTF-8"}
	terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Cols: columns, Rows: rows})
	if err != nil {
		return nil, err
	}
	defer func() { _, _, _ = cmd.Process.Kill(), cmd.Wait(), terminal.Close() }() // it has served
	screen, output := vt.NewEmulator(int(columns), int(rows)), make(chan []byte)
	go func() { _, _ = io.Copy(io.Discard, screen) }() // the emulator's answers go nowhere
	go func() {
		defer close(output)
		for {
			buffer := make([]byte, 1<<16)
			n, err := terminal.Read(buffer)
			if err != nil {
				return
			}
			output <- buffer[:n]
		}
	}()
	for began := time.Now(); ; {
		select {
		case written, ok := <-output:
			if !ok {
				return nil, errors.New("the program ended:\n" + screen.String())
			}
			if _, err := screen.Write(written); err != nil {
				return nil, err
			}
		case <-time.After(quiet):
			if time.Since(began) > runFor {
				return screen, nil
			}
		}
	}
}
