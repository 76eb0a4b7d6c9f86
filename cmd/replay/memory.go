package main

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// boundGarbage has the garbage collector work harder as the process nears a limit at which it
// would be killed. If the user has set GOMEMLIMIT, that stays.
func boundGarbage() {
	limit := func() (uint64, error) {
		var used runtime.MemStats
		runtime.ReadMemStats(&used)
		return min(machineLimit(), used.Sys+roomUnderUlimit()), nil
	}
	_, _ = memlimit.Set(memlimit.WithProvider(limit)) // it fails only for a malformed $AUTOMEMLIMIT
}

// freeMemory returns how many more bytes this process can safely take: the
// least that the machine, its container, ulimit and GOMEMLIMIT allow.
func freeMemory() int64 {
	var used runtime.MemStats
	runtime.ReadMemStats(&used)
	heap := int64(used.HeapAlloc)
	free := min(int64(machineLimit())-heap, int64(procValue("/proc/meminfo", "MemAvailable:", kilobyte)))
	// ulimit counts pages that the heap has finished with, but those can be used again.
	free = min(free, int64(roomUnderUlimit()+used.HeapIdle))
	return max(1, min(free/10*9, debug.SetMemoryLimit(-1)-heap))
}

// noLimit is more than any machine has, and safe to add to.
const noLimit = math.MaxInt64 / 2

// machineLimit returns the machine's memory, or the limit of this process's control group if
// that is less. Slurm and systemd set theirs on a group above, which counts too.
func machineLimit() uint64 {
	least := uint64(noLimit)
	for _, provider := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if limit, err := provider(); err == nil {
			least = min(least, limit)
		}
	}
	return least
}

// roomUnderUlimit returns how many more bytes the process may map under ulimit -v and ulimit -d, or noLimit.
func roomUnderUlimit() uint64 {
	room := uint64(noLimit)
	for limitLabel, usedLabel := range map[string]string{"Max address space": "VmSize:", "Max data size": "VmData:"} {
		if limit := procValue("/proc/self/limits", limitLabel, 1); limit < noLimit {
			used := procValue("/proc/self/status", usedLabel, kilobyte)
			room = min(room, limit-min(limit, used))
		}
	}
	return room
}

const kilobyte = 1024

// procValue reads the number that follows a label in one of Linux's files, and multiplies it by
// its unit. It returns noLimit if there is none, as for "unlimited" or on another system.
func procValue(file, label string, unit uint64) uint64 {
	content, _ := os.ReadFile(file)
	_, rest, _ := strings.Cut(string(content), label)
	words := strings.Fields(rest)
	if len(words) == 0 {
		return noLimit
	}
	n, err := strconv.ParseUint(words[0], 10, 64)
	if err != nil {
		return noLimit
	}
	return min(n*unit, noLimit)
}
