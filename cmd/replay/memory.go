package main

import (
	"math"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/pbnjay/memory"
)

// freeMemory returns how many more bytes this process can safely take: the
// least that the machine, its container, ulimit and GOMEMLIMIT allow.
func freeMemory() int64 {
	var used runtime.MemStats
	runtime.ReadMemStats(&used)
	limit := debug.SetMemoryLimit(-1)
	if total := memory.TotalMemory(); total > 0 {
		limit = min(limit, int64(total))
	}
	cgroup, _ := os.ReadFile("/proc/self/cgroup") // absent outside Linux, like the files below
	_, group, _ := strings.Cut(string(cgroup), "0::")
	for _, path := range []string{
		filepath.Join("/sys/fs/cgroup", strings.TrimSpace(group), "memory.max"),
		"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes",
	} {
		limit = min(limit, numberAfter(path, "", 1))
	}
	free := min(limit-int64(used.HeapAlloc), numberAfter("/proc/meminfo", "MemAvailable:", 1024))
	if addresses := numberAfter("/proc/self/limits", "Max address space", 1); addresses < math.MaxInt64 {
		free = min(free, addresses-numberAfter("/proc/self/status", "VmSize:", 1024))
	}
	return max(1, free/10*9)
}

// numberAfter reads the number that follows a label in a file, in bytes. Where
// there is none, there is no limit.
func numberAfter(path, label string, unit int64) int64 {
	content, _ := os.ReadFile(path)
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
