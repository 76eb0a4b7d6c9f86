package importers_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"example.com/replay/importers"
)

const orders = "from,to,Result,depot\na,b,Done,1\nb,c,No-show,1.0\nc,d,\"Cancelled, rider's fault\",2\nd,e,DONE,2\ne,f,,3\n"

func where(conditions ...string) importers.Options {
	return importers.Options{Where: conditions, Strict: true}
}

func TestWhereKeepsOrSkipsRows(t *testing.T) {
	trace := expect(t, "one", orders, where("result=done"), "a>b 0", "d>e 0")
	skips(t, trace, "3 excluded by --where")
	warns(t, trace)
	expect(t, "several values", orders, where("RESULT=done, no-show"), "a>b 0", "b>c 0", "d>e 0")
	expect(t, "two conditions", orders, where("result=done", "depot!=2"), "a>b 0")
	expect(t, "a number, by position", orders, where("4=1"), "a>b 0", "b>c 0")
	expect(t, "leading zeros", "from,to,zip\na,b,0123\nb,c,123\n", where("zip=0123"), "a>b 0")
	expect(t, "no value", orders, where("result="), "e>f 0")
	expect(t, "a flag of JSON", `[{"from":"a","to":"b","paid":true},{"from":"b","to":"c","paid":false}]`, where("paid=TRUE"), "a>b 0")
	warns(t, must(load(t, orders, where("depot!=2,7"))), `no row has "7"`)
	refuse(t, orders, where("result=finished"), "5 excluded by --where", `no row has "finished"`)
	refuse(t, orders, where("fleet=1"), "--where fleet: no such column", `"depot"`)
	for _, condition := range []string{"depot", "=1", "depot>=1", "depot==1"} {
		refuse(t, orders, where(condition), "expected HEADER=")
	}
}

func TestWhereReadsAColumnOfParquetThatHasNoRole(t *testing.T) {
	type order struct{ From, To, Depot string }
	var file bytes.Buffer
	rows := append(slices.Repeat([]order{{"a", "b", "north"}}, 3000), order{"c", "d", "south"})
	if err := parquet.Write(&file, rows); err != nil {
		t.Fatal(err)
	}
	expect(t, "beyond the sample", file.String(), where("depot=south"), "c>d 0")
}

func TestTheWarningOfCancelledRidesNamesItsWayOut(t *testing.T) {
	warns(t, must(load(t, orders, plain)), `2 of the rides have a status`, `--where 'Result!=No-show,"Cancelled, rider'\''s fault"'`)
	warns(t, expect(t, "as advised", orders, where(`Result!=No-show,"Cancelled, rider's fault"`), "a>b 0", "d>e 0", "e>f 0"))
	warns(t, must(load(t, "from,to,is_cancelled\na,b,0\nb,c,1\n", plain)), "--where 'is_cancelled!=1'")
	warns(t, must(load(t, "from,to,status\na,b,Not cancelled\n", plain)))
	late := "from,to,status\n" + strings.Repeat("a,b,done\n", 2000) + "b,c,canceled\n"
	warns(t, must(load(t, late, plain)), "--where 'status!=canceled'", "line 2002")
}
