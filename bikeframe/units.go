package bikeframe

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data"
)

var costColumns = []int{fixedColumn, labourColumn, consumablesColumn}

var (
	perSomething = regexp.MustCompile(`(?i)\s*(?:/|\b(?:per|pro|je)\b)\s*(.*)$`)

	frameWords = []string{"frame", "piece", "pc", "part", "rahmen", "stück", "stk", "stk.", "teil"}
	batchWords = []string{"batch", "lot", "los", "charge"}
	hourWords  = []string{"h", "hr", "hour", "min", "minute", "std", "std.", "stunde"}

	currencyCodes = map[string]string{"€": "eur", "euro": "eur", "euros": "eur", "$": "usd", "£": "gbp"}
)

// plainUnit returns the unit of a total: "EUR" for "EUR per batch".
func plainUnit(unit string) string { return perSomething.ReplaceAllString(unit, "") }

// readUnits returns the units of cost and time. It refuses headers whose units show that the
// numbers mean something else than the model takes them for.
func readUnits(t *data.Table, faults *data.Faults) (currency, timeUnit string) {
	checkBasis(t, fixedColumn, "worker or machine", slices.Concat(frameWords, batchWords, hourWords), faults)
	checkBasis(t, labourColumn, "batch", slices.Concat(frameWords, hourWords), faults)
	checkBasis(t, consumablesColumn, "batch", slices.Concat(frameWords, hourWords), faults)
	for j := timeColumn; j < len(t.Columns); j++ {
		checkBasis(t, j, "frame", batchWords, faults)
	}
	for _, j := range costColumns {
		switch unit := plainUnit(t.Columns[j].Unit); {
		case currency == "":
			currency = unit
		case unit != "" && currencyKey(unit) != currencyKey(currency):
			faults.Add(t.Place, fmt.Sprintf("%s is in %s, but another cost in %s", t.Columns[j].Name, unit, currency),
				"convert all three costs to one unit, since they are added up")
		}
	}
	return currency, plainUnit(t.Columns[timeColumn].Unit)
}

func currencyKey(unit string) string {
	key := strings.ToLower(unit)
	if code, ok := currencyCodes[key]; ok {
		return code
	}
	return key
}

func checkBasis(t *data.Table, column int, basis string, wrong []string, faults *data.Faults) {
	c := t.Columns[column]
	if match := perSomething.FindStringSubmatch(c.Unit); match != nil && slices.Contains(wrong, strings.ToLower(match[1])) {
		faults.Add(t.Place, fmt.Sprintf("%s is in %s, but the model counts it for each %s", c.Name, c.Unit, basis),
			"convert the column and its header")
	}
}
