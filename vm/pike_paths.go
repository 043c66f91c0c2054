package vm

import "slices"

// A visit is the running of a routine at a place in the input.
type visit struct {
	routine int32
	pos     int
}

// A pathID names a list of visits. Negative ones name the empty list.
type pathID int32

const noPath pathID = -1

// paths holds the visits of all threads as one tree, so that a thread forks in
// constant time. A thread carries its path in place of a stack: that keeps the
// work of building values off the paths that lose.
type paths struct {
	links   []pathLink // a link comes after its parent
	sweepAt int
	moved   []pathID
}

type pathLink struct {
	parent  pathID
	routine int32
	pos     int
}

// minSweep keeps lines of ordinary length from being swept at all.
const minSweep = 1 << 12

func (ps *paths) reset() { ps.links, ps.sweepAt = ps.links[:0], minSweep }

func (ps *paths) extend(parent pathID, routine int32, pos int) pathID {
	ps.links = append(ps.links, pathLink{parent, routine, pos})
	return pathID(len(ps.links) - 1)
}

// root returns the empty path that id grew from.
func (ps *paths) root(id pathID) pathID {
	for id >= 0 {
		id = ps.links[id].parent
	}
	return id
}

func (ps *paths) appendVisits(visits []visit, id pathID) []visit {
	first := len(visits)
	for ; id >= 0; id = ps.links[id].parent {
		visits = append(visits, visit{ps.links[id].routine, ps.links[id].pos})
	}
	slices.Reverse(visits[first:])
	return visits
}

func (ps *paths) crowded() bool { return len(ps.links) >= ps.sweepAt }

// sweep drops the links of threads that have died. It waits for the links to
// double, so it adds a constant cost to each.
func (ps *paths) sweep(threads []thread, winner *thread) {
	const dead, live = 0, 1
	moved := slices.Grow(ps.moved[:0], len(ps.links))[:len(ps.links)]
	clear(moved)
	keep := func(t thread) {
		for id := t.path; id >= 0 && moved[id] == dead; id = ps.links[id].parent {
			moved[id] = live
		}
	}
	relocate := func(id *pathID) {
		if *id >= 0 {
			*id = moved[*id]
		}
	}
	keep(*winner)
	for _, t := range threads {
		keep(t)
	}
	kept := ps.links[:0]
	for id, link := range ps.links {
		if moved[id] == live {
			relocate(&link.parent)
			moved[id] = pathID(len(kept))
			kept = append(kept, link)
		}
	}
	relocate(&winner.path)
	for i := range threads {
		relocate(&threads[i].path)
	}
	ps.links, ps.moved, ps.sweepAt = kept, moved, max(minSweep, 2*len(kept))
}
