package scenario

// The experts' ratings come as a table for each, as a list with an Expert column, or as a list with a
// column for each. All become one list with an Expert column, which is what a case's changes address.

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/scw"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/scenario/internal/matrix"
)

var expertColumn = data.Column{Name: "Expert", Kind: data.Text, Optional: true, FillDown: true,
	Aliases: []string{"Expert name", "Expert ID", "Rater", "Rated by", "Person", "Participant", "Respondent",
		"Panellist", "Panelist", "Assessor", "Experte", "Expertin", "Teilnehmer", "Teilnehmerin", "Bewerter"}}

const expertAt = ratingColumn + 1

const combineMend = "if each is one expert's, set combine to mean, median or min"

func hasExperts(t *data.Table) bool {
	return len(t.Columns) > expertAt && t.Columns[expertAt].Name == expertColumn.Name
}

// ballot is a table of ratings with the sheet that it stands on.
type ballot struct {
	*data.Table
	sheet data.Sheet
}

// readPanel finds the options, and makes one list of every rating table.
func (r reading) readPanel(sheets []data.Sheet) (options, ratings *data.Table, err error) {
	var faults data.Faults
	lists, rest := make([]*data.Table, len(sheets)), slices.Clone(sheets)
	for i := range sheets {
		list, without, err := r.findList(sheets[i : i+1])
		faults.Merge(err)
		lists[i], rest[i] = list, without[0]
	}
	options, grids, err := findOptions(rest, true, lists...)
	if faults.Merge(err); faults != nil {
		return options, nil, faults
	}
	known := knownOptions(options)
	matrices := locateMatrices(withoutOptions(rest, options, grids), known)
	borrowed := known
	if known == nil {
		borrowed = namedOptions(lists, matrices)
	}
	// A matrix that names no factors takes those of the other experts.
	knownTo := func(g *matrix.Grid) []matrix.Option { return lo.Ternary(g.Headed() == nil, borrowed, known) }
	grouped := lo.Filter(matrices, func(g *matrix.Grid, _ int) bool { return g.Grouped(knownTo(g)) })
	if len(grouped) == 0 && len(lo.Compact(lists)) == 0 {
		grouped = matrices // reading them says what they lack
	}
	var ballots []ballot
	for i, sheet := range sheets {
		if lists[i] != nil {
			ballots = append(ballots, ballot{lists[i], sheet})
		}
		for _, g := range grouped {
			if g.Sheet.Place == sheet.Place && g.Sheet.Name == sheet.Name {
				list, err := r.listOf(g, knownTo(g))
				faults.Merge(err)
				ballots = append(ballots, ballot{list, sheet})
			}
		}
	}
	if faults != nil || ballots == nil {
		return options, nil, faults.Err()
	}
	ratings = join(ballots)
	ratings.Notes = append(ratings.Notes, unusedMatrices(matrices, grouped...)...)
	return options, ratings, nil
}

// namedOptions returns the options that some table names with their factors. A list may be nil.
func namedOptions(lists []*data.Table, matrices []*matrix.Grid) (options []matrix.Option) {
	for _, g := range matrices {
		options = append(options, g.Headed()...)
	}
	for _, list := range lo.Compact(lists) {
		for _, row := range list.Rows {
			for _, side := range []int{sideA, sideB} {
				if factor := row[side+factorColumn].Text; factor != "" {
					options = append(options, matrix.Option{Factor: factor, Name: row[side+optionColumn].Text})
				}
			}
		}
	}
	return lo.UniqBy(options, func(o matrix.Option) string { return data.Key(o.Factor + ": " + o.Name) })
}

// join leaves out the tables that are blank, unless all are.
func join(all []ballot) *data.Table {
	if len(all) == 1 {
		if !hasExperts(all[0].Table) {
			all[0].Notes = append(all[0].Notes, "There is only one set of ratings, so combine has no effect. "+
				"A list is read as having a column for each expert only if none is headed Rating.")
		}
		return all[0].Table
	}
	ballots := prefer(all, func(b ballot) bool { return hasRating(b.Rows) })
	list := newTable(ratingsSchema)
	// The place tells Load that a ScenarioWizard file implies its rule.
	list.Place = prefer(ballots, func(b ballot) bool { return scw.Is(b.Place.File) })[0].Place
	list.Columns = append(list.Columns, expertColumn)
	symmetric := slices.ContainsFunc(ballots, func(b ballot) bool { return directionsAt(b.Table) >= 0 })
	if symmetric {
		list.Columns = append(list.Columns, directions)
	}
	for i, name := range expertNames(ballots) {
		b, at := ballots[i], directionsAt(ballots[i].Table)
		for _, own := range b.Rows {
			row := append(slices.Clone(own[:expertAt]), data.TextValue(name))
			if hasExperts(b.Table) {
				row[expertAt] = own[expertAt]
			}
			if at >= 0 {
				row = append(row, own[at])
			} else if symmetric {
				row = append(row, data.NumberValue(model.Int(1)))
			}
			list.Rows = append(list.Rows, row)
		}
		if isSummary(name) {
			b.Notes = append(b.Notes, fmt.Sprintf("%s counts as one expert, like every table of ratings. "+
				"Remove it if it only sums up the others.", data.Quote(name)))
		}
	}
	for _, b := range all {
		if !hasRating(b.Rows) {
			b.Notes = []string{fmt.Sprintf("%v has no ratings yet, and does not count.", b.sheet.Place)}
		}
		list.Absorb(b.Table)
	}
	list.Notes = withoutRepeatedLayouts(list.Notes)
	return list
}

var layoutNote = regexp.MustCompile(`^The ratings in (.+?) were read as (.+)$`)

// withoutRepeatedLayouts tells each layout once, with all the matrices that have it.
func withoutRepeatedLayouts(notes []string) (fewer []string) {
	first, places := map[string]int{}, map[string][]string{}
	for _, note := range notes {
		m := layoutNote.FindStringSubmatch(note)
		if m == nil {
			fewer = append(fewer, note)
			continue
		}
		if places[m[2]] == nil {
			first[m[2]], fewer = len(fewer), append(fewer, "")
		}
		places[m[2]] = append(places[m[2]], m[1])
		fewer[first[m[2]]] = "The ratings in " + strings.Join(places[m[2]], "; ") + " were read as " + m[2]
	}
	return fewer
}

var namelessSheet = regexp.MustCompile(`(?i)^(sheet|tabelle|feuil|blad|hoja|foglio) ?\d*$`)

// expertNames names each table after its sheet or, where that says nothing, its file. Tables that would
// share a name get longer ones.
func expertNames(ballots []ballot) []string {
	candidates := make([][]string, len(ballots))
	for i, b := range ballots {
		path, sheet := b.sheet.Place.File, b.sheet.Name
		file := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
		candidates[i] = []string{sheet, file, filepath.Base(filepath.Dir(path)), file + ", " + sheet,
			fmt.Sprintf("%s (%d)", sheet, i+1)}
		alone := !slices.ContainsFunc(ballots, func(o ballot) bool {
			return o.Table != b.Table && o.sheet.Place.File == path
		})
		if alone && path != "" && (namelessSheet.MatchString(sheet) || namesRatings(sheet)) {
			candidates[i][0] = file
		}
	}
	names := make([]string, len(ballots))
	for level := range candidates[0] {
		uses := map[string]int{}
		for i, name := range names {
			uses[data.Key(cmp.Or(name, candidates[i][level]))]++
		}
		for i := range names {
			if name := candidates[i][level]; names[i] == "" && name != "." && uses[data.Key(name)] == 1 {
				names[i] = name
			}
		}
	}
	return names
}

// expertNote names the experts of a list, with the ratings that each has given unless all gave equally many.
func expertNote(list *data.Table) string {
	var names []string
	counts := map[string]int{}
	for _, row := range list.Rows {
		key := data.Key(row[expertAt].Text)
		if _, known := counts[key]; !known {
			names, counts[key] = append(names, row[expertAt].Text), 0
		}
		if !row[ratingColumn].Blank {
			counts[key]++
		}
	}
	note := "The ratings of %s are combined: %s."
	if first := counts[data.Key(names[0])]; slices.ContainsFunc(names, func(name string) bool {
		return counts[data.Key(name)] != first
	}) {
		for i, name := range names {
			names[i] = fmt.Sprintf("%s (%s)", name, ratingNoun.Count(counts[data.Key(name)]))
		}
		note += " A pair that some left blank is combined from the others."
	}
	return fmt.Sprintf(note, expertNoun.Count(len(names)), strings.Join(names, ", "))
}
