//go:build !linux

package main

import "context"

// supervise does some work, and returns the exit code. Only Linux says whether memory is under a ulimit.
func supervise(ctx context.Context, work func(context.Context) int) int { return work(ctx) }
