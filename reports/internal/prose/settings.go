package prose

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/summary"
)

// settingColumns say what a row is: each of the rules in which some trials differ, any target, and the fleet.
func settingColumns(trials []*summary.Trial, noun replay.Noun) (columns []column) {
	for _, rule := range []struct {
		header string
		text   func(summary.Rules) string
	}{
		{"km/h", speedCell},
		{"Wait", func(r summary.Rules) string { return r.Wait.InWords() }},
		{"Notice", func(r summary.Rules) string { return r.Notice.InWords() }},
		{"Reposition", func(r summary.Rules) string { return string(r.Reposition) }},
	} {
		// Outside the street model there are no rules, and no repositioning is named.
		text := func(tr *summary.Trial) string { return OnlyIf(tr.Reposition != "", rule.text(tr.Rules)) }
		distinct := map[string]bool{"": true}
		for _, tr := range trials {
			distinct[text(tr)] = true
		}
		if len(distinct) > 2 {
			columns = append(columns, column{header: rule.header, cell: func(row summary.Row) string { return text(row.Trial) }})
		}
	}
	target := func(row summary.Row) string {
		return OnlyIf(row.Trial.Target != 0, fmt.Sprintf("%v%%", row.Trial.Target))
	}
	return append(columns,
		column{header: "Target", cell: target, note: "With a Target, the fleet was searched for: its policy serves that share, and would not with a fleet 2% smaller."},
		column{header: noun.Reword("Taxis"), cell: fleetCell},
	)
}

func speedCell(r summary.Rules) string {
	if r.Speed == 0 {
		return "log"
	}
	return strconv.FormatFloat(r.Speed, 'f', -1, 64)
}

// fleetCell has an interval where each seed found a fleet of its own.
func fleetCell(row summary.Row) string {
	margin := summary.SampleOf(row, summary.Taxis).Margin()
	return Count(row.Taxis()) + OnlyIf(margin > 0, " ± "+decimal(margin, 0))
}

// rulesText words the street model's settings, as in "at 15 km/h with 10 min of notice".
func rulesText(rules summary.Rules) string {
	text := "at the log's own speeds"
	if rules.Speed != 0 {
		text = "at " + speedCell(rules) + " km/h"
	}
	var with []string
	if rules.Wait > 0 {
		with = append(with, "waits of up to "+rules.Wait.InWords())
	}
	if rules.Notice > 0 {
		with = append(with, rules.Notice.InWords()+" of notice")
	}
	if with == nil {
		with = append(with, "no notice")
	}
	if rules.Reposition == replay.NoReposition {
		with = append(with, "no repositioning after a lost ride")
	}
	return text + " with " + strings.Join(with, " and ")
}

// speedText words the speed at which a trace's least fleet was found.
func speedText(t summary.Trace) string {
	inMetres := t.Space == replay.Degrees || t.Space == replay.Metres || t.Space == "" && t.DistanceUnit != 0
	switch {
	case t.Speeds == nil:
		return fmt.Sprintf("%v km/h", t.Speed)
	case inMetres && t.Tree == nil:
		return fmt.Sprintf("the log's own %.3g to %.3g km/h", slices.Min(t.Speeds), slices.Max(t.Speeds))
	}
	return "the log's own speeds"
}
