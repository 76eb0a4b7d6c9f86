package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// timing is one measurement of a process.
type timing struct {
	seconds float64
	peakMB  int64 // 0 if it is not known
}

func (t timing) String() string {
	text := fmt.Sprintf("%.0f s", t.seconds)
	if t.seconds < 10 {
		text = fmt.Sprintf("%.1f s", t.seconds)
	}
	if t.peakMB > 0 {
		text += fmt.Sprintf(", %d MB", t.peakMB)
	}
	return text
}

// median does some work so many times, and returns the timing in the middle.
func median(times int, work func() (timing, error)) (timing, error) {
	var all []timing
	for range times {
		t, err := work()
		if err != nil {
			return timing{}, err
		}
		all = append(all, t)
	}
	slices.SortFunc(all, func(a, b timing) int { return cmp.Compare(a.seconds, b.seconds) })
	return all[times/2], nil
}

// execute times a process, and returns what it printed.
func execute(ctx context.Context, program string, args ...string) (timing, string, error) {
	var out strings.Builder
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Stdout = &out
	cmd.Stderr = &out
	began := time.Now()
	if err := cmd.Start(); err != nil {
		return timing{}, "", err
	}
	peak := make(chan int64)
	go func() { peak <- peakMB(cmd.Process.Pid) }()
	err := cmd.Wait()
	t := timing{seconds: time.Since(began).Seconds(), peakMB: <-peak}
	if err != nil {
		return t, "", fmt.Errorf("%s: %w: %s", program, cmp.Or(ctx.Err(), err), &out)
	}
	return t, out.String(), nil
}

// peakMB watches a process until it ends, and returns the most memory that it
// held, or 0 outside Linux. The figure from wait4 would include this process's
// own peak, which a child inherits.
func peakMB(pid int) int64 {
	var kB int64
	for ; ; time.Sleep(20 * time.Millisecond) {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
		_, rest, running := strings.Cut(string(status), "VmHWM:")
		if _, err := fmt.Sscan(rest, &kB); !running || err != nil {
			return kB * 1024 / 1e6
		}
	}
}
