package program

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"sync/atomic"
	"time"
)

// grace is how long a program may take to end once it has nothing more to do.
const grace = time.Second

var errSilent = errors.New("gave no reply")

// process is a running command, with everything that it starts.
type process struct {
	cmd      *exec.Cmd
	input    io.WriteCloser
	output   io.ReadCloser
	stderr   *lineWriter
	patience time.Duration
	alarm    *time.Timer
	late     atomic.Bool
	release  func() bool
	wait     func() error
}

func start(ctx context.Context, command string, patience time.Duration, stderr io.Writer) (*process, error) {
	p := &process{cmd: shell(context.WithoutCancel(ctx), command), patience: patience, stderr: &lineWriter{to: stderr}}
	p.cmd.Stderr = p.stderr
	p.cmd.WaitDelay = grace
	var errIn, errOut error
	p.input, errIn = p.cmd.StdinPipe()
	p.output, errOut = p.cmd.StdoutPipe()
	if err := cmp.Or(errIn, errOut); err != nil {
		return nil, err
	}
	if err := p.cmd.Start(); err != nil {
		return nil, fmt.Errorf("the program did not start: %w", err)
	}
	p.wait = sync.OnceValue(func() error {
		defer p.stderr.flush()
		return p.cmd.Wait()
	})
	p.release = context.AfterFunc(ctx, p.kill)
	p.alarm = time.AfterFunc(patience, func() {
		p.late.Store(true)
		p.kill()
	})
	p.alarm.Stop()
	return p, nil
}

// watch kills the process unless the function that it returns is called in time.
func (p *process) watch() func() bool {
	p.alarm.Reset(p.patience)
	return p.alarm.Stop
}

// dismiss tells the process that no ride is left.
func (p *process) dismiss() {
	p.input.Close()
	p.alarm.Reset(grace)
}

func (p *process) kill() {
	killAll(p.cmd.Process)
	p.input.Close()
	p.output.Close()
}

func (p *process) stop() error {
	p.alarm.Stop()
	p.release()
	p.kill()
	if err := p.wait(); errors.As(err, new(*os.SyscallError)) {
		return err
	}
	return nil
}

// explain ends the process, and adds to a fault what else is known of it.
func (p *process) explain(fault error) error {
	switch {
	case p.late.Load() && errors.Is(fault, errSilent):
		fault = fmt.Errorf("%w in %v; does it flush its output after each line?", fault, p.patience)
	case errors.Is(fault, errSilent):
		p.dismiss()
		fault = fmt.Errorf("ended early, with %w", cmp.Or(p.wait(), errors.New("exit status 0")))
	}
	p.kill()
	_ = p.wait() // so that all it wrote is shown before the error
	return fmt.Errorf("the program %w", fault)
}
