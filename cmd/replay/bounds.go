package main

import (
	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/reports"
)

type boundsCmd struct {
	Taxis []int `default:"2,3,5,10,100" placeholder:"K" help:"Fleet sizes. Default: ${default}."`
	Depth []int `default:"1,2,4,8" placeholder:"D" help:"Depths of the tree. Default: ${default}."`
}

func (*boundsCmd) Help() string {
	return `Prints the proven bounds on Double Coverage's competitive ratio for each fleet size and tree depth. It needs no rides.

Example:

	replay bounds --taxis 2,10,100 --depth 2,4`
}

func (c *boundsCmd) Run(a *app) error {
	var all []replay.Bounds
	for _, taxis := range c.Taxis {
		for _, depth := range c.Depth {
			bounds, err := engine.BoundsFor(taxis, depth)
			if err != nil {
				return usageError{err}
			}
			all = append(all, bounds)
		}
	}
	return reports.Bounds(a.stdout, a.format, all)
}
