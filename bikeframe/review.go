package bikeframe

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/reports/document"
)

// reviewer compares the columns of freshly read tables, for what a writer may have meant otherwise.
type reviewer struct {
	processes, resources *data.Table
	*units
}

// review returns notes on the columns, and refuses those that are likely to be misread. It lets
// the cells of impacts be empty.
func review(processes, resources *data.Table) ([]string, error) {
	r := reviewer{processes, resources, readUnits(processes, resources)}
	r.faults = r.misfits // the others are left to Load, which reports them with those of the cells
	r.checkScales()
	for j, role := range r.roles {
		if role.measure {
			r.reviewMeasure(j)
		}
		if role.measure || role.resource != "" {
			r.reviewSign(processes, j)
		}
	}
	if resources != nil {
		r.reviewResources()
	}
	return r.notes, r.faults.Err()
}

func anyValue(t *data.Table, column int, test func(data.Value) bool) bool {
	return slices.ContainsFunc(t.Rows, func(row []data.Value) bool { return test(row[column]) })
}

func isBlank(v data.Value) bool   { return v.Blank }
func isNonzero(v data.Value) bool { return v.Number.Sign() != 0 || v.Fault != nil }

// allowBlanks lets empty cells and dashes count as 0, and returns the first cells of their rows.
func allowBlanks(t *data.Table, column int) (names []string) {
	t.Columns[column].Optional = true
	for _, row := range t.Rows {
		if v := row[column]; v.Blank || isDash(v) {
			row[column], names = data.Value{Blank: true, Place: v.Place}, append(names, row[0].Text)
		}
	}
	return names
}

// checkScales refuses a cost without a unit beside one in thousands, which could be in either.
func (r reviewer) checkScales() {
	for _, c := range moneyColumns(r.processes, r.resources) {
		if c.unit() != "" || !anyValue(c.table, c.index, isNonzero) {
			continue
		}
		for _, other := range moneyColumns(r.processes, r.resources) {
			if moneyScale(other.unit()).Cmp(one) != 0 {
				r.faults.Add(c.place(), fmt.Sprintf("%s is in %s, but %s has no unit", other.name(), other.unit(), c.name()),
					fmt.Sprintf("state the unit in its header too, as in %q", c.name()+" ("+baseCurrency(other.unit())+")"))
				break
			}
		}
	}
}

var moneyWords = []string{"cost", "price", "kosten", "preis"}

// isMoney also knows a rare currency, if the costs are in it.
func (r reviewer) isMoney(unit string) bool {
	return isCurrency(plainUnit(unit)) || unit != "" && data.Key(plainUnit(unit)) == data.Key(r.currency)
}

func (r reviewer) reviewMeasure(j int) {
	c, place := r.processes.Columns[j], header{r.processes, j}.place()
	if r.roles[j].impact {
		allowBlanks(r.processes, j)
		return
	}
	if meant, ok := r.nearResource(c.Name); ok {
		r.faults.Add(place, fmt.Sprintf("the column %s nearly names a resource, and as it is would count "+
			"towards no cost or impact", data.Quote(c.Name)),
			fmt.Sprintf("did you mean %s? If not, name the two less alike", data.Quote(withUnitOf(c.Name, meant))))
		return
	}
	if r.reviewSlip(j) {
		return
	}
	isMoney := r.isMoney(c.Unit) || c.Unit == "" &&
		slices.ContainsFunc(moneyWords, func(word string) bool { return strings.Contains(data.Key(c.Name), word) })
	impact, nearImpact := data.Nearest(c.Name, namesOf(r.impacts))
	switch {
	case data.Key(c.Name) == investmentName:
		r.note("The objective investment is the column %s, counted for each frame, and not the fixed cost of new units. "+
			"Rename the column to have that.", c.Name)
	case isMoney:
		r.note("%s is money, but no part of cost: it is an objective of its own, counted for each frame. To count it "+
			"towards cost, add it to Consumables cost, for a whole batch, or make it a resource with a price.", c.Name)
	case nearImpact:
		r.note("The column %s of Processes is an objective of its own, and is not added to %s. "+
			"Give it that name to have it added.", c.Name, impact)
	case r.resources != nil && anyValue(r.processes, j, isBlank):
		r.faults.Add(place, fmt.Sprintf("the column %s has empty cells, but is no resource", data.Quote(c.Name)),
			"add it to Resources; or fill it in, to have it as an objective of its own")
	case r.resources != nil:
		r.note("%s is not among the resources, so it has no price or impact: it is an objective of its own.", c.Name)
	}
}

// withUnitOf returns the header meant, with the unit in which the written one ends.
func withUnitOf(written, meant string) string {
	last := written[strings.LastIndexAny(written, " _")+1:]
	if _, known := unitOf(last); known && last != written && !strings.HasSuffix(meant, last) {
		return meant + " (" + last + ")"
	}
	return meant
}

// reviewSlip reports whether a further column may be meant as Installed or Lifetime, and says so.
func (r reviewer) reviewSlip(j int) bool {
	name, equipped := r.processes.Columns[j].Name, ownColumn(r.processes, equipmentColumn) >= 0
	own := &data.Table{Columns: equippedSchema.Columns}
	meant, near := data.Nearest(name, []string{installedColumn, lifetimeColumn})
	if at := own.Column(name); at >= 0 && own.Columns[at].Optional && own.Columns[at].Name != equipmentColumn {
		meant, near = own.Columns[at].Name, true
	}
	place, gaps := header{r.processes, j}.place(), anyValue(r.processes, j, isBlank)
	switch {
	case !near || equipped && anyValue(r.processes, ownColumn(r.processes, meant), isNonzero):
		return false
	case gaps && !equipped:
		r.faults.Add(place, fmt.Sprintf("%s has empty cells, and means %s only beside a column Equipment, "+
			"which the table lacks", data.Quote(name), meant), "head the names of the machines Equipment, or fill it in")
	case gaps:
		r.faults.Add(place, fmt.Sprintf("the column %s has empty cells, and is not read as %s", data.Quote(name), meant),
			fmt.Sprintf("did you mean %s? If not, fill it in", data.Quote(meant)))
	case equipped:
		r.note("%s is an objective of its own, and is not read as %s. Head it so if it means that.", name, meant)
	default:
		return false
	}
	return true
}

// nearResource returns the resource that a header may be a slip for. Beside a resource's own
// column, a longer or shorter name such as "Paint waste" is none.
func (r reviewer) nearResource(header string) (string, bool) {
	var names []string
	for j, role := range r.roles {
		a, b := data.Key(header), data.Key(role.resource)
		if b != "" && (!anyValue(r.processes, j, isNonzero) || !strings.Contains(a, b) && !strings.Contains(b, a)) {
			names = append(names, role.resource)
		}
	}
	return data.Nearest(header, names)
}

func (r reviewer) reviewSign(t *data.Table, j int) {
	if !anyValue(t, j, func(v data.Value) bool { return v.Number.Sign() < 0 }) {
		return
	}
	effect := "as an objective it rewards"
	if t == r.resources || r.roles[j].resource != "" {
		effect = "an objective may reward"
	}
	r.note("%s has negative values, so %s processing frames that nobody needs. "+
		"No step takes more frames than the whole demand could call for.", t.Columns[j].Name, effect)
}

// priceBases head a column that says how many units a price is for.
var priceBases = []string{"Per", "Price per", "Price unit", "Quantity", "Pro", "Je", "Preiseinheit", "PE", "Menge"}

func isMultiple(v data.Value) bool { return isNonzero(v) && v.Number.Cmp(one) != 0 }

func (r reviewer) reviewResources() {
	var unused []string
	for j, role := range r.roles {
		if role.resource != "" && !anyValue(r.processes, j, isNonzero) {
			unused = append(unused, role.resource)
		}
	}
	if unused != nil {
		r.note("No process uses %s. To use a resource, give Processes a column of its name.", document.Enumerate(unused, 12))
	}
	r.reviewSign(r.resources, ownColumn(r.resources, priceColumn))
	for j, c := range r.resources.Columns {
		if !c.Further {
			continue
		}
		if isOneOf(c.Name, priceBases) && anyValue(r.resources, j, isMultiple) {
			r.faults.Add(header{r.resources, j}.place(), "the column "+data.Quote(c.Name)+" is not applied to the prices",
				`put the quantity into Unit, as in "100 kg", and remove the column`)
		}
		if empty := allowBlanks(r.resources, j); empty != nil {
			r.note("%s is empty for %s, and counts as 0 there.", c.Name, document.Enumerate(empty, 12))
		}
		r.reviewSign(r.resources, j)
		if r.isMoney(c.Unit) {
			r.note("%s in Resources is money, but no part of cost: it is an objective of its own. "+
				"To count it towards cost, add it to Price.", c.Name)
		}
	}
}
