package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"strconv"
	"strings"
	"syscall"
)

// Under ulimit -d or -v, an allocation can fail. The largest ones are checked beforehand, but Go
// cannot recover from any other: it prints a dump, and exits. So under such a limit the work is
// done by a child process, and the parent puts a plain error in place of the dump.

// stderrVariable tells the child which of its descriptors is the user's standard error.
// Its descriptor 2, where Go writes a dump, leads to the parent.
const stderrVariable = "REPLAY_STDERR"

// windUp is the signal by which the parent interrupts the child. A terminal sends its own signal to
// both, so if the parent passed that on, the child would take it for a second interrupt.
const windUp = syscall.SIGUSR1

// supervise does some work, in a child process if memory is under a ulimit, and returns the exit code.
func supervise(ctx context.Context, work func(context.Context) int) int {
	if descriptor, err := strconv.Atoi(os.Getenv(stderrVariable)); err == nil {
		_ = os.Unsetenv(stderrVariable) // it fails only for a malformed name
		syscall.CloseOnExec(descriptor)
		os.Stderr = os.NewFile(uintptr(descriptor), "stderr")
		ctx, stop := signal.NotifyContext(ctx, windUp)
		defer stop()
		return work(ctx)
	}
	if roomUnderUlimit() < noLimit {
		if code, started := runChild(ctx); started {
			return code
		}
	}
	return work(ctx)
}

func runChild(ctx context.Context) (code int, started bool) {
	stderr, err := syscall.Dup(syscall.Stderr) // the child inherits it
	if err != nil {
		return 0, false
	}
	var dump strings.Builder
	child := exec.CommandContext(ctx, "/proc/self/exe", os.Args[1:]...)
	child.Args[0] = os.Args[0]
	child.Env = append(os.Environ(), stderrVariable+"="+strconv.Itoa(stderr))
	child.Stdin = os.Stdin
	child.Stdout = os.Stdout
	child.Stderr = &dump
	child.Cancel = func() error { return child.Process.Signal(windUp) }
	child.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: windUp}
	_ = child.Run() // its state says how it ended
	if child.ProcessState == nil {
		return 0, false
	}

	if strings.Contains(dump.String(), "goroutine ") {
		cause, _, _ := strings.Cut(dump.String(), "\n")
		fmt.Fprintf(os.Stderr, "replay: stopped, most likely out of memory under ulimit -d or -v (%s); nothing partial was stored. "+
			"Raise the limit, or take fewer rides\n", strings.TrimPrefix(cause, "fatal error: "))
		return exitFailure, true
	}
	fmt.Fprint(os.Stderr, &dump)
	if status, ok := child.ProcessState.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		const bySignal = 128 // as a shell reports it
		return bySignal + int(status.Signal()), true
	}
	return child.ProcessState.ExitCode(), true
}
