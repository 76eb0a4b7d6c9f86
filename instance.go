package replay

// Request is a ride snapped to places.
type Request struct{ Pickup, Dropoff int32 }

// Demand is the part of a trace that a run serves, snapped to places. Its requests are in order of time.
type Demand struct {
	Digest   string // equal for equal content
	Places   []Place
	Requests []Request
	Seq      []int32 // each request's position in the trace

	// If rides were scattered over zones, the places are points, and each lies in one of the Zones.
	Zones  []Place
	ZoneOf []int32 // by place

	// By request, where the times are not the log's own. Either may be nil; see [Instance.Ride].
	Delays    []Time // by how much scattering made a ride later than its rounded time
	Durations []Time // in place of drop-off times that the log lacks
}

// Areas returns the places as the log knows them, and the index among those for a place of
// the demand. They are the zones if rides were scattered, and otherwise the places themselves.
func (d *Demand) Areas() (areas []Place, areaOf func(place int32) int) {
	if d.Zones == nil {
		return d.Places, func(place int32) int { return int(place) }
	}
	return d.Zones, func(place int32) int { return int(d.ZoneOf[place]) }
}

// Instance is all that is needed to compute a run's tree costs again. Place i
// of the demand is vertex i of the tree.
type Instance struct {
	Demand *Demand
	Tree   *Tree
	Start  []int32 // each taxi's first place
	// Trace is for reports that show times. The store neither keeps nor loads it.
	Trace *Trace
}

// Ride returns one of the demand's rides as the trace has it, but with the times that the
// run used. The instance must have its trace.
func (in *Instance) Ride(request int) Ride {
	d := in.Demand
	ride := in.Trace.Rides[d.Seq[request]]
	if d.Delays != nil {
		ride.PickupTime += d.Delays[request]
		if ride.DropoffTime != NoTime {
			ride.DropoffTime += d.Delays[request]
		}
	}
	if d.Durations != nil {
		ride.DropoffTime = ride.PickupTime + d.Durations[request]
	}
	return ride
}

// Clock returns the pickup time of [Instance.Ride], as the log's own clock showed it.
func (in *Instance) Clock(request int) Time {
	clock := in.Trace.Clock(int(in.Demand.Seq[request]))
	if in.Demand.Delays != nil {
		clock += in.Demand.Delays[request]
	}
	return clock
}
