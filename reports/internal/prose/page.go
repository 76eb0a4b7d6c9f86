package prose

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/summary"
)

// PageTitle names a page about some studies.
func PageTitle(studies []Study) string {
	const mostNamed = 3
	var traces []string
	for _, st := range studies {
		if !slices.Contains(traces, st.Runs[0].Trace) {
			traces = append(traces, st.Runs[0].Trace)
		}
	}
	if len(traces) > mostNamed {
		traces = append(traces[:mostNamed-1], Plural(len(traces)-mostNamed+1, "other log"))
	}
	topic := "Empty driving against the optimum"
	switch first := studies[0]; {
	case first.RidersWait():
		topic = "Fleet size, waits and empty driving"
	case first.street:
		topic = "Fleet size and empty driving"
	case !summary.HasOptimum(first.Runs):
		topic = "Empty driving"
	}
	return topic + ": " + listed(traces)
}

// Subject says what was replayed, for a reader who does not know the models.
func (st Study) Subject() string {
	r := st.FeaturedRun()
	text := fmt.Sprintf("A replay of %s of %s%s. ", Plural(r.Rides, "ride"), r.Trace, st.period())
	switch {
	case st.street:
		text += st.Say("Simulated taxis serve them %s", rulesText(st.Featured().Rules))
		if settings := len(st.AllRules()); settings > 1 {
			text += " (the tables also have " + Plural(settings-1, "other setting") + ")"
		}
	case st.Model().IsPaper():
		text += st.Say("In the paper's model no time passes, so any taxi may serve any ride")
	default:
		text += st.Say("In the timed model a taxi is busy during its ride, but gets to a pickup at once")
	}
	return text + ". Distances are measured " + groundNames[r.Scope.Ground] + "."
}

// Answers returns what a reader of the page came for.
func (st Study) Answers() doc.Answers {
	gain := doc.Answer{Question: "What can be gained?", Text: st.gainOverRival()}
	overLog := doc.Answer{Question: "And against the real fleet?", Text: st.gainOverLog()}
	if gain.Text == "" {
		overLog.Question = gain.Question
	}
	limit := doc.Answer{Question: "What is the limit?", Text: st.whatIsTheLimit()}
	var all doc.Answers
	if st.street {
		all = doc.Answers{
			{Question: st.Say("How many taxis?"), Text: st.howManyTaxis()},
			{Question: "How long do riders wait?", Text: st.howLongTheWait()},
			gain,
			overLog,
			limit,
			{Question: "And with other settings?", Text: st.otherSettings()},
		}
	} else {
		onGround := doc.Answer{Question: st.Say("How far do taxis drive empty?"), Text: st.Finding(ground)}
		onTree := doc.Answer{Question: "What happens on the tree?", Text: st.Finding(tree)}
		all = doc.Answers{onGround, gain, overLog, limit, onTree}
		if st.LeadingSide() == tree {
			all = doc.Answers{onTree, onGround}
		}
	}
	names := st.labels()
	for i := range all {
		all[i].Names = names
	}
	return slices.DeleteFunc(all, func(a doc.Answer) bool { return a.Text == "" })
}

// labels returns those of the study's policies, and the optimum's.
func (st Study) labels() []string {
	labels := []string{replay.Optimum}
	for _, v := range st.Variants() {
		labels = append(labels, v.Label)
	}
	if usual := st.Contest().Usual; usual != nil && !slices.Contains(labels, usual.Label) {
		labels = append(labels, usual.Label)
	}
	return labels
}

// Tiles returns the few figures to remember.
func (st Study) Tiles() (tiles doc.Tiles) {
	s := st.LeadingSide()
	rows := st.Lineup()
	if s == tree {
		rows = st.Standings(tree)
	}
	if len(rows) == 0 {
		return nil
	}
	best := rows[0]
	add := func(value, label string) {
		if value != "" && value != undefined {
			tiles = append(tiles, doc.Tile{Label: label, Value: value})
		}
	}
	if s == tree && best.Bound() != "" {
		add(ratioCell(tree)(best), "dc's ratio on the tree")
		add(abridged(best.Bound()), "The paper's bound")
		return tiles
	}
	add(st.Taxis(best.Taxis()), "under the policy "+best.Label)
	if st.LosesRides() && !best.IsLogged() {
		add(servedCell(best), "of the riders are served")
	}
	if waits := summary.SampleOf(best, summary.MeanWait); waits != nil && best.Trial.Wait > 0 {
		add(waitText(waits.Mean()), "is the mean wait")
	}
	add(st.Rounded(summary.SampleOf(best, s.Cost).Mean()), "are driven empty"+OnlyIf(s == tree, " on the tree"))
	if !st.street {
		add(ratioCell(s)(best), "times the optimum"+OnlyIf(s == tree, " on the tree"))
	}
	if gain, ok := st.gainTile(); ok && s == ground {
		tiles = append(tiles, gain)
	}
	return tiles
}

// policyGlosses say in plain words what the built-in policies do, by the name before any colon.
var policyGlosses = map[string]string{
	replay.DoubleCoverage: "is Double Coverage, a rule from the theory of online algorithms",
	replay.Logged:         "is what the log's own vehicles did",
	"nearest":             "sends the closest taxi",
	"soonest":             "sends the taxi that can arrive first",
	"match":               "collects requests for a short while, and then assigns them together",
	"ahead":               "moves idle taxis to where it expects riders, from the rides that it has seen",
	"spread":              "sends a near taxi, but first those that stand in a crowd",
	"batch":               "sees some rides in advance, and serves those at the least distance",
	"guard":               "follows the policy in its name, unless that falls far behind Double Coverage",
}

// Glossary says what the policies of the lineup do, and the one that the best is compared with.
func (st Study) Glossary() doc.Answers {
	sentences := []string{st.Say("It is the rule by which taxis are sent to riders.")}
	rows := st.Lineup()
	if rival := st.Contest().Rival; rival != nil && !slices.ContainsFunc(rows, func(row summary.Row) bool { return row.Label == rival.Label }) {
		rows = append(rows, *rival)
	}
	for _, row := range rows {
		family, _, _ := strings.Cut(row.Policy, ":")
		program := OnlyIf(summary.Command(row.Outcomes[0]) != "" && family != "guard", "is an outside program")
		if gloss := cmp.Or(program, policyGlosses[family]); gloss != "" {
			sentences = append(sentences, row.Label+" "+st.Runs[0].Noun.Reword(gloss)+".")
		}
	}
	return doc.Answers{{Question: "What is a policy?", Text: strings.Join(sentences, " "), Names: st.labels()}}
}

// Provenance says what the import made of the study's log, if that is among some traces.
func (st Study) Provenance(traces []replay.TraceInfo) (d doc.Document) {
	at := slices.IndexFunc(traces, func(t replay.TraceInfo) bool { return t.Name == st.Runs[0].Trace })
	if at < 0 {
		return nil
	}
	var reasons []string
	for _, skip := range traces[at].Skipped {
		reasons = append(reasons, skip.Reason+": "+Count(skip.Count))
	}
	if reasons != nil {
		d = append(d, doc.Paragraph(fmt.Sprintf("Of the log's %s, the import skipped %s (%s).",
			Plural(traces[at].Rows, "row"), Count(traces[at].Rows-traces[at].RideCount), strings.Join(reasons, "; "))))
	}
	for _, warning := range traces[at].Warnings {
		d = append(d, doc.Paragraph("The import warned: "+strings.TrimSuffix(warning, ".")+"."))
	}
	return d
}
