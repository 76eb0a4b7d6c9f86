package treeflow

import (
	"math"

	"example.com/replay/engine/internal/queue"
)

// hops counts the steps of a path, from one segment to the next. Long paths all count as mostHops.
type hops uint8

const mostHops = math.MaxUint8

// frontier yields the labels that a search has yet to scan: the nearest first, and of those
// the one with the lowest rank.
//
// Most of what a search scans lies at its very last distance, since prices make wide regions
// free to cross. So the order among equals decides how soon it arrives.
type frontier struct {
	distance int64       // of the label that was yielded last
	farther  queue.Queue // the labels beyond that

	// The labels at that distance, as a linked list for each rank.
	first  [mostHops + 1]int32 // noLabel for an empty list
	links  []link              // by label
	lowest int                 // no list before this one has a label
	equals int                 // how many the lists have
}

type link struct {
	next int32
	rank hops
}

func (f *frontier) reset() {
	if f.equals > 0 {
		clear(f.first[:])
	}
	f.distance = 0
	f.equals = 0
	f.farther.Reset()
	f.links = append(f.links[:0], link{}) // for noLabel
}

// add takes the label that follows all those added so far. It must not be nearer than the last one yielded.
func (f *frontier) add(distance int64, rank hops) {
	label := int32(len(f.links))
	f.links = append(f.links, link{rank: rank})
	if distance == f.distance {
		f.addEqual(label)
	} else {
		f.farther.Push(label, distance)
	}
}

func (f *frontier) addEqual(label int32) {
	l := &f.links[label]
	l.next = f.first[l.rank]
	f.first[l.rank] = label
	if f.equals == 0 || int(l.rank) < f.lowest {
		f.lowest = int(l.rank)
	}
	f.equals++
}

// next removes the next label, if there is any.
func (f *frontier) next() (label int32, distance int64, ok bool) {
	if f.equals == 0 {
		if label, distance, ok = f.farther.Pop(); !ok {
			return noLabel, 0, false
		}
		f.distance = distance
		f.addEqual(label)
		for f.farther.HasWithin(distance) {
			label, _, _ = f.farther.Pop()
			f.addEqual(label)
		}
	}
	for f.first[f.lowest] == noLabel {
		f.lowest++
	}
	label = f.first[f.lowest]
	f.first[f.lowest] = f.links[label].next
	f.equals--
	return label, f.distance, true
}
