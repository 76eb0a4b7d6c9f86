package replay

import "strings"

// The names under which a run lists the paper's two algorithms.
const (
	DoubleCoverage = "dc"
	Optimum        = "opt" // the offline optimum, which is exact unless the run has a [Params.Gap]
)

// Logged is the name of the log's own assignment. With it, a run's fleet is the log's vehicles.
const Logged = "logged"

// GuardPrefix begins the name of a guarded policy, as in "guard:nearest".
const GuardPrefix = "guard:"

// MetricKind says how the tree of a run was made.
type MetricKind string

// The kinds of tree.
const (
	HST       MetricKind = "hst"  // the randomized FRT embedding of the ground
	MST       MetricKind = "mst"  // a minimum spanning tree of the ground
	GivenTree MetricKind = "tree" // from a file, or stored with the trace
)

// GroundKind names the real metric between places.
type GroundKind string

// The grounds.
const (
	GroundStraight GroundKind = "straight" // as the crow flies
	GroundL1       GroundKind = "l1"       // east-west plus north-south
	GroundTrips    GroundKind = "trips"    // from the log's own trip distances
	GroundRoads    GroundKind = "roads"    // shortest paths in a road network
	GroundTree     GroundKind = "tree"     // the given tree itself
)

// IsPlane reports whether the ground measures between the positions of its places.
func (k GroundKind) IsPlane() bool { return k == GroundStraight || k == GroundL1 }

// Optima says which optima a run computes.
type Optima string

// The choices of optima.
const (
	BothOptima    Optima = "both"
	TreeOptimum   Optima = "tree"
	GroundOptimum Optima = "ground"
	NoOptimum     Optima = "none"
)

// Unit is the unit of a run's costs.
type Unit string

// The units of cost.
const (
	UnitMetre Unit = "m"
	UnitPlain Unit = "unit"      // that of the input, which does not name it
	UnitMilli Unit = "milliunit" // a thousandth of that
)

// Proof names the theorem that bounds Double Coverage on a run.
type Proof string

// The three proofs, from the tightest bound to the loosest.
const (
	ServerProof Proof = "server" // every ride ends where it starts: k
	HSTProof    Proof = "hst"    // requests at the leaves of an HST: c_kd
	TreeProof   Proof = "tree"   // any weighted tree: O(k^d)
)

// DefaultDepth is the depth of an HST when neither Params.Depth nor Params.Alpha is set.
const DefaultDepth = 8

// TheoryDepth is the Params.Depth that asks for the depth that the paper derives from
// the fleet size and the aspect ratio.
const TheoryDepth = -1

// Scope holds the settings that turn a trace into a [Demand] and a ground. The
// zero value takes every ride, on the best ground at hand.
type Scope struct {
	From *Time `db:"from_time"` // pickups from this time on
	// OnClock says that From and Until are read on the log's own clock, and are not in UTC where the log's times are.
	OnClock bool       `db:"on_clock"`
	Until   *Time      `db:"until_time"`          // and before this one
	Limit   int        `db:"ride_limit,nullzero"` // the first so many of those; 0 for all
	Cell    int64      `db:"cell,nullzero"`       // width of a grid cell; 0 for the default
	Ground  GroundKind `db:"ground"`
	Timed   bool       `db:"timed"` // a taxi is busy from pickup until drop-off time

	// Scatter undoes a log's rounding: it spreads rides over their zones, and over their quarter of an hour.
	Scatter bool `db:"scatter"`

	// Speed, in km/h, selects the street model, and so does LogSpeed. The others apply to it alone.
	Speed      float64    `db:"speed,nullzero"`
	LogSpeed   bool       `db:"log_speed"`           // in place of Speed, each hour of the day has the speed of its rides
	Wait       Time       `db:"wait,nullzero"`       // how many milliseconds a rider waits at most
	Notice     Time       `db:"notice,nullzero"`     // how many milliseconds before its pickup a policy learns of a ride
	Reposition Reposition `db:"reposition,nullzero"` // empty for ToLostRides
}

// SelectsAs reports whether two scopes ask for their rides and cells in the same words. Other
// words, such as a Limit beyond the last ride, can give the same rides and so the same key. A run
// says what it was asked for, so one run stands for another only if this holds too.
func (s Scope) SelectsAs(other Scope) bool {
	same := func(a, b *Time) bool { return a == b || a != nil && b != nil && *a == *b }
	return same(s.From, other.From) && same(s.Until, other.Until) && s.Limit == other.Limit && s.Cell == other.Cell
}

// Params holds the settings that may differ between the runs of one sweep.
// Empty fields, other than Taxis and Seed, stand for their defaults.
type Params struct {
	Taxis int `db:"taxis"`
	// Target, in place of Taxis, asks for a fleet with which the one policy serves this percentage of
	// the rides, where 2% fewer taxis do not. The run then has both.
	Target   float64 `db:"target,nullzero"`
	Seed     int64   `db:"seed"`
	Metric   MetricKind
	Depth    int     // of the HST
	Alpha    float64 `db:"alpha,nullzero"` // ratio between the HST's scales, in place of Depth
	Policies []string
	Optima   Optima `db:"optima"`
	// Gap, in percent, lets each optimum stop at a plan that is proven to drive at most so much more than
	// the best one, and that serves as many rides. With 0, it is exact.
	Gap float64 `db:"gap,nullzero"`
}

// ManyRides is the number past which an exact optimum can take minutes.
const ManyRides = 200_000

// DefaultGap returns the [Params.Gap] that the command line takes for so many rides, if it is given none.
func (s Scope) DefaultGap(rides int) float64 {
	if s.Wait > 0 && rides > ManyRides {
		return 0.5
	}
	return 0
}

// Metric describes the tree and the ground of a run.
type Metric struct {
	Kind   MetricKind `db:"metric"`
	Depth  int        `db:"depth"`
	Unit   Unit       `db:"unit"`
	Places int        `db:"place_count"`

	// Distance from a logged point to its place. Nil if nothing was snapped.
	SnapMean *float64 `db:"snap_mean"`
	SnapMax  *float64 `db:"snap_max"`
	// Tree distance over ground distance, over the rides that go anywhere.
	StretchMean *float64 `db:"stretch_mean"`
	StretchMax  *float64 `db:"stretch_max"`
}

// Lost stands for the taxi of a ride that none served.
const Lost = -1

// Assignment says who served each request, and how far it drove empty for it. For a
// lost ride, that is how far a taxi was repositioned.
type Assignment struct {
	Taxis      []int32
	Approaches []int64
}

// Result is the outcome for one policy, or for the [Optimum]. A nil figure was
// not computed.
type Result struct {
	Policy string `db:"policy"`
	// Version tells apart policies of one name, such as a program before and after an edit. It is
	// empty for a built-in policy.
	Version string `db:"version,nullzero"`

	// The distance driven empty. On the tree every move counts, as in the
	// paper; on the ground only the taxi that serves moves. For the optimum
	// these are two separate optima.
	TreeCost   *int64 `db:"tree_cost"`
	GroundCost *int64 `db:"ground_cost"`
	UpwardCost *int64 `db:"upward_cost"`     // the part of TreeCost that led toward the root
	Median     *int64 `db:"median_approach"` // of the approaches on the ground
	P95        *int64 `db:"p95_approach"`
	MoveCost   *int64 `db:"move_cost"` // the part of GroundCost that is no approach
	// For the optimum of a run with a [Params.Gap]: no plan that serves as many rides costs less.
	TreeLowerBound   *int64 `db:"tree_lower_bound"`
	GroundLowerBound *int64 `db:"ground_lower_bound"`
	// ZeroApproaches counts the approaches of no length, if rides were left at the centres of zones.
	ZeroApproaches *int `db:"zero_approaches"`

	Lost         int   `db:"lost"`
	LostDistance int64 `db:"lost_distance"` // the part of the run's GroundLoaded that those rides make up
	Overruled    int   `db:"overruled"`     // choices that could not arrive in time
	// In the street model, the parts of the fleet's time that it is loaded, and drives empty.
	LoadedShare   *float64 `db:"loaded_share"`
	ApproachShare *float64 `db:"approach_share"`
	// In the street model, over the rides served: how long the approaches take, and how long the riders wait.
	MedianApproachTime *Time `db:"median_approach_time"`
	P95ApproachTime    *Time `db:"p95_approach_time"`
	TotalWait          *Time `db:"total_wait"`
	MedianWait         *Time `db:"median_wait"`
	P90Wait            *Time `db:"p90_wait"`

	// A guarded policy in the paper's model costs at most GuardBase + GuardMargin on the
	// ground: Double Coverage's cost, plus 2·k·D.
	GuardBase   *int64 `db:"guard_base"`
	GuardMargin *int64 `db:"guard_margin"`
	TookOver    int    `db:"took_over,nullzero"` // the ride at which the guard did, from 1; or 0

	Bound   string  `db:"bound,nullzero"` // the proven ratio on the tree, in decimal, or ""
	Seconds float64 `db:"seconds"`

	// Plan is what the taxis did on the ground, and OnGround the same by ride. Only the optimum
	// has an assignment OnTree. All three are nil in a run that was loaded without its [Instance].
	// A run that was stored in format 1 or 2 has no Plan; see [Run.PlanOf].
	Plan             *Plan
	OnTree, OnGround *Assignment
}

// Run is one trace, tree, fleet and seed, with a result for each policy and
// for the optimum.
type Run struct {
	ID    int64 `db:"id,nullzero"` // set by the store
	Trace string
	Noun  Noun // the trace's
	// TraceID, if set, keeps the run from being stored under other rides that
	// have since taken the trace's name.
	TraceID int64 `db:"trace_id"`
	// Key is equal for runs that must give equal results. If a policy may decide otherwise next
	// time, it ends in a hyphen and a random text; see [Run.Sweep].
	Key   string `db:"key"`
	Study string `db:"study"` // equal for runs that differ in Params alone
	// Scene is equal for runs in the street model that have the same rides, ground and given start,
	// whatever their speed, wait, notice and repositioning. It is empty for any other run.
	Scene string `db:"scene,nullzero"`
	// Inputs holds the command-line arguments, besides Scope and Params, that
	// it takes to repeat the run.
	Inputs []string `db:"inputs"`

	Scope  Scope
	Params Params
	Metric Metric
	Proof  Proof `db:"proof,nullzero"` // empty outside the paper's model

	Speeds []float64 `db:"speeds"` // with Scope.LogSpeed: in km/h, for each hour of the day

	// The first and last pickup by the log's own clock, if they are known. See [Instance.Core].
	FirstPickup *Time `db:"first_pickup"`
	LastPickup  *Time `db:"last_pickup"`

	Rides        int      `db:"ride_count"`
	LeftOut      int      `db:"left_out"`             // rides in scope that the ground does not cover
	LeastFleet   int      `db:"least_fleet,nullzero"` // under the run's model; 0 if the run is older than this figure
	TreeLoaded   int64    `db:"tree_loaded"`
	GroundLoaded int64    `db:"ground_loaded"`
	Notes        []string `db:"notes"`
	Results      []Result
	// Tried has, with a [Params.Target], the fleets that the search tried, from the smallest to the largest.
	Tried []TriedFleet `db:"tried"`
	// Usual is, with a target, what the [Scope.UsualRule] does with the fleet that was found.
	// It is nil if that rule is the run's own policy.
	Usual *TriedFleet `db:"usual"`

	Instance *Instance
}

// ModestFleet is a multiple of the least fleet. A larger fleet meets its target by sheer numbers, and is none to plan for.
const ModestFleet = 4

// UsualRule names the built-in policy that fleets commonly use. Where nobody waits, soonest is the same as nearest.
func (s Scope) UsualRule() string {
	if s.Wait > 0 {
		return "soonest"
	}
	return "nearest"
}

// TriedFleet is what a policy did with a fleet of some size, in the search for a target.
type TriedFleet struct {
	Taxis      int   `json:"taxis"`
	Served     int   `json:"served"`
	TotalWait  Time  `json:"total_wait"` // of the riders who were served
	GroundCost int64 `json:"ground_cost"`
}

// Sweep returns a text that the runs of one command share, if they have a policy that may decide
// otherwise next time, such as a program. For any other run it returns "".
func (r *Run) Sweep() string {
	_, sweep, _ := strings.Cut(r.Key, "-")
	return sweep
}

// Result returns the result of the named policy, or nil.
func (r *Run) Result(policy string) *Result {
	for i := range r.Results {
		if r.Results[i].Policy == policy {
			return &r.Results[i]
		}
	}
	return nil
}
