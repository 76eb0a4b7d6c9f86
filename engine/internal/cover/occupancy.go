package cover

import "example.com/replay/engine/metric"

// put places a taxi, and marks the path to the root as leading to one.
func (f *Fleet) put(t int32, at metric.Point) {
	f.taxis[t] = taxi{at: at, left: none, right: none}
	if here := &f.sites[at.Vertex]; at.Up > 0 {
		here.inside = t
	} else {
		here.standing = f.meld(here.standing, t)
	}
	for v := at.Vertex; !f.sites[v].linked && v != f.tree.Root(); v = f.tree.Parent(v) {
		here, above := &f.sites[v], &f.sites[f.tree.Parent(v)]
		here.linked, here.prevBusy, here.nextBusy = true, none, above.firstBusy
		if above.firstBusy != none {
			f.sites[above.firstBusy].prevBusy = v
		}
		above.firstBusy = v
	}
}

// take removes a taxi that is inside an edge or on top of its vertex's heap.
// The marks stay until prune, as the taxi mostly lands on the same path.
func (f *Fleet) take(t int32) {
	x := &f.taxis[t]
	if here := &f.sites[x.at.Vertex]; x.at.Up > 0 {
		here.inside = none
	} else {
		here.standing = f.meld(x.left, x.right)
	}
}

// prune unmarks v and its ancestors as far as they lead to no taxi.
func (f *Fleet) prune(v int32) {
	for ; ; v = f.tree.Parent(v) {
		here := &f.sites[v]
		if !here.linked || here.standing != none || here.inside != none || here.firstBusy != none {
			return
		}
		here.linked = false
		if here.prevBusy != none {
			f.sites[here.prevBusy].nextBusy = here.nextBusy
		} else {
			f.sites[f.tree.Parent(v)].firstBusy = here.nextBusy
		}
		if here.nextBusy != none {
			f.sites[here.nextBusy].prevBusy = here.prevBusy
		}
	}
}

// meld joins two skew heaps of taxis.
func (f *Fleet) meld(a, b int32) int32 {
	if a == none || b == none {
		return max(a, b)
	}
	if b < a {
		a, b = b, a
	}
	top := &f.taxis[a]
	top.left, top.right = f.meld(top.right, b), top.left
	return a
}
