package main

import (
	"cmp"
	"runtime"
	"runtime/debug"
)

// version describes this binary. The go command records a module version, or
// for a checkout one that names its commit.
func version() string {
	var module string
	if info, ok := debug.ReadBuildInfo(); ok {
		module = info.Main.Version
	}
	return "replay " + cmp.Or(module, "(devel)") + " " + runtime.Version() + " " + runtime.GOOS + "/" + runtime.GOARCH
}
