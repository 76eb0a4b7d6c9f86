package prose

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/summary"
)

// A run's notes are stored as text, also by earlier releases, so they are told apart by their words.
// Tests in package reports check these patterns against the notes that the engine writes.
var (
	// aboutMethod matches the notes that only say how a run was computed. Any other is a caveat.
	aboutMethod = regexp.MustCompile(`^(Street model:|Timed:|The speeds leave out|The shares of time|\w+ start at the places nearest)` +
		`|^[\d,]+ of the (hours|logged rides|rides (is|are) dated far)|^logged is .* lower bound|^The \S+ \w+ of \S+ are no fleet to plan for|^What would help`)
	aboutLostRides = regexp.MustCompile(`^(When a ride is lost|With --reposition none)`)
	aboutLeftOut   = regexp.MustCompile(`^Left out \S+ of \S+ rides`)
	// aboutScatteredZones matches the note of a run whose places are not the log's own.
	aboutScatteredZones = regexp.MustCompile(`^The log gives only zones`)
	// aboutFalseLogged matches the notes by which the distance of the log's own fleet is not what it drove.
	aboutFalseLogged = regexp.MustCompile(`no measure of what they drove|^The log looks like a sample|^So many overlap`)
)

// isMethod reports whether a stored note only says how a run was computed, or tells of too few rides to change an answer.
func (st Study) isMethod(note string) bool {
	r := st.Runs[0]
	isFew := aboutLeftOut.MatchString(note) && 100*r.LeftOut < r.Rides
	return isFew || aboutMethod.MatchString(note) || aboutLostRides.MatchString(note)
}

// doubtsLogged reports whether the distance in a row of the log's own fleet must not be compared.
func doubtsLogged(logged summary.Row) bool {
	return slices.ContainsFunc(logged.Outcomes[0].Run.Notes, aboutFalseLogged.MatchString)
}

// longNumber matches a count that stands between words.
var longNumber = regexp.MustCompile(`(^| )\d{4,}\b`)

// storedNotes returns the notes of some runs, with the runs' own word for a taxi and with thousands separators.
// A note that several runs have stands where the last has it, and so after what is particular to each.
func storedNotes(runs []*replay.Run) (all []string) {
	seen := map[string]bool{}
	for _, r := range slices.Backward(runs) {
		for _, note := range slices.Backward(r.Notes) {
			if !seen[note] {
				seen[note] = true
				all = append(all, polished(note, r.Noun))
			}
		}
	}
	slices.Reverse(all)
	return all
}

func polished(note string, noun replay.Noun) string {
	own, quoted, hasQuote := strings.Cut(note, `"`) // from there on, it names the user's places
	own = longNumber.ReplaceAllStringFunc(noun.Reword(own), func(match string) string {
		digits := strings.TrimSpace(match)
		return strings.TrimSuffix(match, digits) + grouped(digits)
	})
	return own + OnlyIf(hasQuote, `"`) + quoted
}

// flagAdvice matches the last sentences or clauses of a note, from the first on that names a flag.
var flagAdvice = regexp.MustCompile(`[.;] ([^.;]*[ (])?--[a-z].*$`)

// Caveats returns what may change the answers of a page: the caveats of the runs that those
// rest on. They lack their advice on flags, which is for the analyst, and is in the [Study.Notes].
func (st Study) Caveats() []string {
	rows := st.Lineup()
	contest := st.Contest()
	for _, row := range []*summary.Row{contest.Rival, contest.Logged} {
		if row != nil {
			rows = append(rows, *row)
		}
	}
	runs := slices.Clone(st.Featured().Runs)
	for _, row := range rows {
		runs = append(runs, row.Outcomes[0].Run)
	}
	all := st.caveats(runs)
	for i, caveat := range all {
		all[i] = flagAdvice.ReplaceAllString(caveat, ".")
	}
	if st.street && !slices.ContainsFunc(all, func(note string) bool { return strings.Contains(note, "a sample") }) {
		all = append(all, "The figures are for the rides in this log. If it is a sample of the demand, the whole needs a larger fleet.")
	}
	return all
}

// caveats returns the notes that may say that a figure is not what it seems. Of the stored ones, it has those of some runs.
func (st Study) caveats(runs []*replay.Run) (all []string) {
	var n notes
	if note := gapNote(st.shownOutcomes()); note != "" {
		n.add(note)
	}
	for _, v := range st.Variants() {
		describeVariant(&n, v, st.Outcomes(v))
	}
	st.describeZoneCentres(&n)
	st.describeOldShares(&n)
	if st.Runs[0].Scope.Ground == replay.GroundTrips {
		n.add("Distances come from the log's own trips, and are too long between places that few rides join. With --places FILE, they come from positions.")
	}
	if found := st.FleetsFound(); len(found) > 0 && !haveSameSeeds(found) {
		n.add("A seed for which no fleet was found has no run, so a mean over fewer seeds than were asked for is too low.")
	}
	if st.street && st.Runs[0].Noun == replay.Vehicle {
		n.add("Every vehicle is replayed like a taxi, which drives to its rider. A bike or a scooter cannot do that by itself.")
	}
	for _, note := range storedNotes(runs) {
		if !st.isMethod(note) {
			n.add(note)
		}
	}
	for _, note := range n {
		all = append(all, string(note.(doc.Paragraph)))
	}
	return all
}

// describeZoneCentres says how many approaches have no length because rides were left at the centres of zones.
func (st Study) describeZoneCentres(n *notes) {
	run := st.FeaturedRun()
	var counts []string
	for i := range run.Results {
		result := &run.Results[i]
		if result.ZeroApproaches != nil {
			counts = append(counts, fmt.Sprintf("%s of %s under %s", Count(*result.ZeroApproaches), Count(run.Rides-result.Lost), st.VariantOf(result).Label))
		}
	}
	if counts == nil {
		return
	}
	wayOut := "--scatter spreads rides over their zones. It needs"
	if run.Scope.Scatter {
		wayOut = "--scatter could not spread them, as it needs"
	}
	n.addf("Each zone is one point, so empty distances and waits come out too short. In run %d, the approaches of length zero are %s. "+
		"%s the log's zone columns, their shapes from --places as GeoJSON or a shapefile, and the straight or l1 ground.", run.ID, strings.Join(counts, ", "), wayOut)
}

// describeOldShares doubts the shares of time in a run of format 2, if they look as a stray date would make them.
func (st Study) describeOldShares(n *notes) {
	const nearlyAll = 0.99
	for _, r := range st.Runs {
		idle := summary.IdleTime(summary.Outcome{Run: r, Result: &r.Results[0]})
		if r.Scene == "" && idle != nil && *idle > nearlyAll {
			n.addf("Run %d was stored by an earlier release, which counted stray dates and long breaks as idle time. Run it again for true shares, and remove it.", r.ID)
		}
	}
}

// describeVariant explains a label that is more than a name. It also says if the runs of
// several commands were taken to be of one program, which is a guess.
func describeVariant(n *notes, v *summary.Variant, outcomes []summary.Outcome) {
	var runs []*replay.Run
	sweeps := map[string]bool{}
	for _, o := range outcomes {
		runs = append(runs, o.Run)
		sweeps[o.Run.Sweep()] = true
	}
	where := "run" + OnlyIf(len(runs) > 1, "s") + " " + summary.IDRanges(runs)
	command := summary.Command(outcomes[0])
	if v.Label != v.Policy {
		n.addf("%s is %s as it was in %s%s. In other runs, a policy of that name is not known to be the same, so it is kept apart.",
			v.Label, v.Policy, where, OnlyIf(command != "", " ("+command+")"))
	}
	if command == "" || len(sweeps) < 2 {
		return
	}
	n.addf("%s is taken to be one program in %s, as no change to it was seen. If you edited it between them, report them apart.", v.Label, where)
}
