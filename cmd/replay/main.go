// Replay runs taxi rides through Double Coverage, rival dispatch policies and
// the exact offline optimum, and compares how far each drives empty.
package main

import (
	"context"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
)

func main() {
	// The large arrays hold no pointers, so collecting early costs little.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(40)
	}
	boundGarbage()
	ctx, stop := signal.NotifyContext(context.Background(), endingSignals()...)
	context.AfterFunc(ctx, stop) // a second interrupt ends the process at once
	os.Exit(supervise(ctx, func(ctx context.Context) int { return run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr) }))
}

// endingSignals returns those on which the work is wound up in order. A --program has a process
// group of its own, so it would outlive any other end.
func endingSignals() []os.Signal {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGQUIT}
	if !signal.Ignored(syscall.SIGHUP) { // under nohup, the work must go on
		signals = append(signals, syscall.SIGHUP)
	}
	return signals
}
