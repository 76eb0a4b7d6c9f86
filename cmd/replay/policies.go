package main

import (
	"example.com/replay/engine/policy"
	"example.com/replay/reports"
)

type policiesCmd struct{}

func (*policiesCmd) Help() string {
	return `Example:

	replay policies
	replay run rides.csv --policy dc,nearest,batch:20`
}

func (*policiesCmd) Run(a *app) error {
	var all []reports.PolicyInfo
	for _, d := range policy.All() {
		all = append(all, reports.PolicyInfo{Name: d.Name, Summary: d.Summary, Guarantee: d.Guarantee})
	}
	return reports.Policies(a.stdout, a.format, all)
}
