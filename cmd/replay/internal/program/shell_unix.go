//go:build unix

package program

import (
	"context"
	"os"
	"os/exec"
	"syscall"
)

// shell gives the command a process group of its own, so that all it starts can be killed.
func shell(ctx context.Context, command string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "/bin/sh", "-c", command)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return cmd
}

func killAll(p *os.Process) {
	_ = syscall.Kill(-p.Pid, syscall.SIGKILL) // it fails only if all have ended
}
