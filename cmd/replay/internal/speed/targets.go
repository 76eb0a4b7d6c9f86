package main

import (
	"fmt"

	"example.com/replay"
)

const peerRides = 20_000

func (l *lab) targets() []target {
	onTree := replay.Params{Policies: []string{}, Optima: replay.TreeOptimum}
	dc := replay.Params{Policies: []string{replay.DoubleCoverage}, Optima: replay.NoOptimum}
	hundred := onTree
	hundred.Taxis, hundred.Seed = 100, 1
	onGround := hundred
	onGround.Optima = replay.GroundOptimum

	var all []target
	for _, fleet := range []struct {
		taxis  int
		faster float64
	}{{10, 100}, {100, 30}, {1000, 2}} {
		all = append(all, target{
			name: fmt.Sprintf("Optimum, 20,000 rides, %d taxis", fleet.taxis), ours: l.compute(l.bench(fleet.taxis, peerRides), onTree),
			beside: "LEMON", theirs: l.peer(fleet.taxis, onTree), faster: fleet.faster,
		})
	}
	return append(all, target{
		name: "Optimum, 1,000,000 city rides", ours: l.compute(l.city(1_000_000), hundred),
		beside: "100,000 rides", theirs: l.compute(l.city(100_000), hundred), slower: 12,
		peak: l.commands([]string{"generate", "city", "--rides", "1000000"}, []string{"run", "city", "--taxis", "100", "--optimum", "tree"}), peakMB: 1000,
	}, target{
		name: "Ground optimum, the day, 100 taxis", ours: l.compute(l.day(0), onGround),
		beside: "tree optimum", theirs: l.compute(l.day(0), hundred), slower: 10,
		peak: l.commands([]string{"run", l.dayPath(), "--taxis", "100"}), peakMB: 2000,
	}, target{
		name: "Ground optimum, the day", ours: l.compute(l.day(0), onGround),
		beside: "its first tenth", theirs: l.compute(l.day(11_078), onGround), slower: 15,
	}, target{
		name: "Ground optimum, 1,000,000 city rides", ours: l.compute(l.city(1_000_000), onGround),
		beside: "100,000 rides", theirs: l.compute(l.city(100_000), onGround), slower: 15,
	}, target{
		name: "DC, the day, 1000 taxis", ours: l.compute(l.bench(1000, 0), dc),
		beside: "10 taxis", theirs: l.compute(l.bench(10, 0), dc), slower: 4,
	}, target{
		name: "DC, the day, 100 taxis", ours: l.compute(l.bench(100, 0), dc),
		beside: "a loop over the taxis", theirs: l.plainLoop(l.bench(100, 0)), slower: 1,
	}, target{
		name: "Certify, the day, 100 taxis", ours: l.certify(l.bench(100, 0)),
		beside: "DC", theirs: l.compute(l.bench(100, 0), dc), slower: 50,
	}, target{
		name: "Snap and embed, 50,000 places", ours: l.embed(50_000),
		beside: "5,000 places", theirs: l.embed(5000), slower: 15,
	}, target{
		name: "Import, 1,000,000 rows", ours: l.importLog, beside: "sqlite3 .import", theirs: l.sqliteImport, slower: 1,
		peak: l.importLog, peakMB: 300,
	})
}
