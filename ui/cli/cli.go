// Package cli is finetone's command line: it reads the flags, opens the sources and
// wires them to the viewer or a report.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"finetone/ui/internal/report"
)

// Exit codes.
const (
	exitOK     = 0
	exitFailed = 1 // an input, a device or an output failed
	exitUsage  = 2 // the call was wrong
)

// usageError is a wrong call.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// reported is a failure that the user has been told of already.
type reported struct{ code int }

func (reported) Error() string { return "failed" }

func exitCode(err error) int {
	if r, ok := errors.AsType[reported](err); ok {
		return r.code
	}
	if _, ok := errors.AsType[usageError](err); ok {
		return exitUsage
	}
	return exitFailed
}

// app is one run of the program.
type app struct {
	options
	stdin   io.Reader
	stdout  io.Writer
	console *console
	replay  *spool // the pipe in hand, if it is read once for each channel
	started bool   // the call was understood, and a command is running
}

// Run runs the command that args name, and returns the exit code.
func Run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	// With SIGPIPE caught, a closed stdout is an error to end on rather than a death.
	brokenPipe := make(chan os.Signal, 1)
	signal.Notify(brokenPipe, syscall.SIGPIPE)
	defer signal.Stop(brokenPipe)

	a := &app{options: defaultOptions(), stdin: stdin, stdout: stdout, console: newConsole(stderr)}
	root := a.viewerCommand()
	root.AddCommand(a.analyzeCommand(), a.plotCommand(), a.compareCommand(), a.devicesCommand(), a.calibrateCommand())
	addVersion(root)
	groupFlags(root)
	addManPages(root)
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetArgs(append([]string{}, args...))
	root.SetOut(stdout)
	root.SetErr(stderr)

	command, err := root.ExecuteC()
	if err == nil || errors.Is(err, syscall.EPIPE) {
		return exitOK
	}
	if _, ok := errors.AsType[reported](err); ok {
		return exitCode(err)
	}
	if !a.started {
		text, _, _ := strings.Cut(err.Error(), "\n")
		if !strings.HasPrefix(text, "invalid argument") {
			text += "; see " + command.CommandPath() + " --help"
		}
		err = usageError{errors.New(text)}
	}
	a.console.fail(err)
	return exitCode(err)
}

// starter wraps a command's work, so that its errors are told from cobra's own.
func (a *app) starter(work func(args []string) error) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, args []string) error {
		a.started, a.given = true, command.Flags().Changed
		return work(args)
	}
}

// runner is starter for a command that reads input, with the checks that need all its flags.
func (a *app) runner(work func(paths []string) error) func(*cobra.Command, []string) error {
	return a.starter(func(paths []string) error {
		if err := a.check(paths); err != nil {
			return err
		}
		return work(paths)
	})
}

// interruptible is done at ctrl+c or SIGTERM. A second signal ends the program at once.
func interruptible() (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

// print writes to stdout, where a line of progress may be in the way.
func (a *app) print(text []byte) error {
	a.console.clearProgress()
	return a.write(text)
}

func (a *app) write(text []byte) error {
	if len(text) == 0 {
		return nil
	}
	if a.report.Format == report.Table && localeIsASCII() {
		text = []byte(asciiTables.Replace(string(text)))
	}
	if _, err := a.stdout.Write(text); err != nil {
		return outputError{err}
	}
	return nil
}

// outputError is a failure to write the results, after which no input is worth reading.
type outputError struct{ cause error }

func (e outputError) Error() string { return "cannot write the results: " + e.cause.Error() }
func (e outputError) Unwrap() error { return e.cause }
