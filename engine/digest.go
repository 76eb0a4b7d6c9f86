package engine

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash"
	"math"

	"example.com/replay"
)

// revision enters the key of every run. Raise it with any change that alters a
// result, so that stored runs are not taken for the new ones.
const revision = 2

// digester hashes a sequence of values.
type digester struct{ hash.Hash }

func newDigester() digester { return digester{sha256.New()} }

// add hashes small values, and anything that holds strings.
func (d digester) add(values ...any) {
	for _, v := range values {
		fmt.Fprintf(d, "%#v\n", v)
	}
}

// addNumbers hashes slices of fixed-size values.
func (d digester) addNumbers(lists ...any) {
	for _, list := range lists {
		d.add(binary.Size(list))
		if err := binary.Write(d, binary.LittleEndian, list); err != nil {
			panic(err) // a hash takes every write, so the values are of no fixed size
		}
	}
}

func (d digester) String() string { return hex.EncodeToString(d.Sum(nil)[:16]) }

// digestDemand covers a demand's rides and places. describe adds what is to count of a place's detail.
func digestDemand(demand *replay.Demand, describe func(digester, replay.Place)) string {
	d := newDigester()
	ends := make([]int32, 0, 2*len(demand.Requests))
	for _, r := range demand.Requests {
		ends = append(ends, r.Pickup, r.Dropoff)
	}
	names, positions := []byte{}, []float64{}
	for _, p := range demand.Places {
		names = append(append(names, p.Name...), 0)
		if p.Detail != nil {
			describe(d, p)
		}
		if p.Located {
			positions = append(positions, p.At.X, p.At.Y)
		}
	}
	d.addNumbers(ends, demand.Seq, names, positions)
	if demand.Zones != nil || demand.Delays != nil || demand.Durations != nil {
		d.addNumbers(demand.ZoneOf, demand.Delays, demand.Durations)
		for _, zone := range demand.Zones {
			d.add(zone.Name, zone.At)
			if zone.Detail != nil {
				describe(d, zone)
			}
		}
	}
	return d.String()
}

// wholeDetail is for a demand's own digest, since a demand of the same digest is not stored again.
func wholeDetail(d digester, p replay.Place) {
	d.add(p.Name, p.Detail.Title, p.Detail.Space, p.Detail.At, len(p.Detail.Outline))
	for _, ring := range p.Detail.Outline {
		d.addNumbers(ring)
	}
}

// keyDetail is for the keys of runs. No result depends on a detail, but stored keys have this much of it.
func keyDetail(d digester, p replay.Place) { d.add(p.Detail.Title, len(p.Detail.Outline)) }

// fingerprint identifies all that a study's results depend on. A setting that earlier
// releases lacked enters only where it is used, so that their runs keep their keys.
func (s *Study) fingerprint() string {
	d := newDigester()
	scope := s.in.Scope
	d.add(revision, s.in.Trace.Digest, s.in.Trace.DistanceUnit, digestDemand(s.scene.Demand, keyDetail), s.scene.Unit, s.scene.LeftOut, scope.Ground, scope.Timed)
	d.add(scope.Speed, scope.Notice, scope.Reposition)
	d.addNumbers(s.scene.Start, slotTimes(s.slots))
	s.digestSideFiles(d)
	if scope.Wait != 0 || scope.LogSpeed || scope.Scatter {
		d.add(scope.Wait, scope.Scatter, s.speeds)
	}
	if scope.LogSpeed {
		d.add(s.in.Trace.Offsets)
	}
	if s.model.IsStreet() && !s.worksThroughout() { // earlier releases took the shares of time over the whole
		d.addNumbers(s.working)
	}
	return d.String()
}

// digestScene identifies a study's rides, ground and given start, whatever its model.
func (s *Study) digestScene() string {
	d := newDigester()
	d.add(revision, s.in.Trace.Digest, s.in.Trace.DistanceUnit, s.scene.Demand.Digest, s.scene.LeftOut, s.scene.GroundKind, s.in.Scope.Scatter)
	d.addNumbers(s.scene.Start)
	s.digestSideFiles(d)
	return d.String()
}

// digestSideFiles adds a given tree and roads.
func (s *Study) digestSideFiles(d digester) {
	if s.scene.Given != nil {
		d.add(s.scene.Given.Named.Names)
		d.addNumbers(s.scene.Given.Named.Parents, s.scene.Given.Named.Weights)
	}
	if s.in.Roads != nil {
		for _, node := range s.in.Roads.Nodes {
			d.add(node.Name)
		}
		d.addNumbers(roadWords(s.in.Roads.Edges))
	}
}

// digest returns the key of the job's run. sweep is a random text that all jobs which are
// planned together share.
func (j *Job) digest(sweep string) string {
	d := newDigester()
	p := j.params
	d.add(j.study.digest, p.Taxis, p.Seed, p.Metric, p.Depth, p.Alpha, p.Policies, p.Optima)
	if p.Target != 0 {
		d.add(p.Target)
	}
	if p.Gap != 0 {
		d.add("gap", p.Gap)
	}
	if j.usesLog() {
		d.addNumbers(j.study.logged().taxis, j.study.logged().turnWords())
	}
	suffix := ""
	for _, policy := range j.policies {
		if policy.Version != "" {
			d.add(policy.Name, policy.Version)
		}
		if policy.Volatile {
			suffix = "-" + sweep
		}
	}
	return d.String() + suffix
}

// roadWords spells out what enters a key of each road, so that a field added to
// [replay.Road] changes no key unless it is added here too.
func roadWords(roads []replay.Road) []uint64 {
	words := make([]uint64, 0, 2*len(roads))
	for _, r := range roads {
		ends := uint64(r.From) | uint64(r.To)<<32
		if r.OneWay {
			ends |= 1 << 63
		}
		words = append(words, ends, math.Float64bits(r.Metres))
	}
	return words
}

func slotTimes(slots []replay.Slot) []int64 {
	times := make([]int64, 0, 2*len(slots))
	for _, s := range slots {
		times = append(times, int64(s.Pickup), int64(s.Free))
	}
	return times
}
