package export

import (
	"slices"
	"strconv"

	"example.com/replay"
)

// legsFile has a row for each leg: policy by policy, taxi by taxi, and each taxi's in order of
// time. What a run of format 1 or 2 does not tell is empty, and moves of no known taxi come last.
func legsFile(run *replay.Run) File {
	header := []string{"policy", "taxi", "kind", "ride", "from", "to", "depart", "arrive", "distance"}
	place := func(index int32) string {
		if index == replay.Unknown {
			return ""
		}
		return run.Instance.Tree.Names[index]
	}
	return csvFile("legs.csv", header, func(out *CSVWriter) {
		for i := range run.Results {
			result := &run.Results[i]
			for _, leg := range byTaxi(run.PlanOf(result)) {
				out.Write(
					result.Policy, unless(leg.Taxi, replay.Unknown), leg.Kind.String(), unless(leg.Ride+1, replay.NoRide+1),
					place(leg.From), place(leg.To),
					unless(leg.Depart, replay.NoTime), unless(leg.Arrive, replay.NoTime), unless(leg.Distance, replay.Unknown),
				)
			}
		}
	})
}

// byTaxi returns the legs of a plan, which may be nil, taxi by taxi.
func byTaxi(plan *replay.Plan) []replay.Leg {
	if plan == nil {
		return nil
	}
	legs := make([][]replay.Leg, plan.Taxis()+1)
	for leg := range plan.Legs() {
		list := int(leg.Taxi)
		if leg.Taxi == replay.Unknown {
			list = plan.Taxis()
		}
		legs[list] = append(legs[list], leg)
	}
	return slices.Concat(legs...)
}

// unless writes a number, unless it is the one that stands for none.
func unless[T ~int32 | ~int64](number, none T) string {
	if number == none {
		return ""
	}
	return strconv.FormatInt(int64(number), 10)
}

// assignmentsFile has a row for each ride, and a column with the taxi for each
// policy and optimum. Taxi i starts at row i of start.csv, counting from 0. A lost
// ride has none. Then come the approaches, in the same order.
func assignmentsFile(run *replay.Run) File {
	var names []string
	var assignments []*replay.Assignment
	add := func(name string, a *replay.Assignment) {
		if a != nil {
			names = append(names, name)
			assignments = append(assignments, a)
		}
	}
	for _, r := range run.Results {
		add(r.Policy, r.OnGround)
		add(r.Policy+"_tree", r.OnTree)
	}
	header := slices.Concat([]string{"ride", "pickup", "dropoff"}, names)
	for _, name := range names {
		header = append(header, name+"_approach")
	}
	demand := run.Instance.Demand
	return csvFile("assignments.csv", header, func(out *CSVWriter) {
		for i, request := range demand.Requests {
			record := []string{strconv.Itoa(i + 1), demand.Places[request.Pickup].Name, demand.Places[request.Dropoff].Name}
			for _, a := range assignments {
				record = append(record, unless(a.Taxis[i], replay.Lost))
			}
			for _, a := range assignments {
				record = append(record, strconv.FormatInt(a.Approaches[i], 10))
			}
			out.Write(record...)
		}
	})
}
