package main

import (
	"io/fs"
	"math"
	"os"
	"path"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	"github.com/pbnjay/memory"
)

// freeMemory returns how many more bytes this process can safely take: the
// least that the machine, its container, ulimit and GOMEMLIMIT allow.
func freeMemory() int64 {
	root := os.DirFS("/") // its files below are absent outside Linux
	var used runtime.MemStats
	runtime.ReadMemStats(&used)
	limit := debug.SetMemoryLimit(-1)
	if total := memory.TotalMemory(); total > 0 {
		limit = min(limit, int64(total))
	}
	limit = min(limit, cgroupLimit(root))
	free := min(limit-int64(used.HeapAlloc), numberAfter(root, "proc/meminfo", "MemAvailable:", 1024))
	if addresses := numberAfter(root, "proc/self/limits", "Max address space", 1); addresses < math.MaxInt64 {
		free = min(free, addresses-numberAfter(root, "proc/self/status", "VmSize:", 1024))
	}
	return max(1, free/10*9)
}

// cgroupLimit returns the least limit on this process's control group and on all
// those above it. Slurm and systemd set theirs on a parent.
func cgroupLimit(root fs.FS) int64 {
	limit := int64(math.MaxInt64)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(rest, ":")
		mount, file := "sys/fs/cgroup", "memory.max"
		if slices.Contains(strings.Split(controllers, ","), "memory") { // the first version of cgroups
			mount, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		} else if controllers != "" {
			continue
		}
		for dir := path.Join(mount, group); strings.HasPrefix(dir, mount); dir = path.Dir(dir) {
			limit = min(limit, numberAfter(root, path.Join(dir, file), "", 1))
		}
	}
	return limit
}

// numberAfter reads the number that follows a label in a file, in bytes. Where
// there is none, there is no limit.
func numberAfter(root fs.FS, file, label string, unit int64) int64 {
	content, _ := fs.ReadFile(root, file)
	if _, rest, ok := strings.Cut(string(content), label); ok {
		for word := range strings.FieldsSeq(rest) {
			if n, err := strconv.ParseInt(word, 10, 64); err == nil {
				return n * unit
			}
			break
		}
	}
	return math.MaxInt64
}
