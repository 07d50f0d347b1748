package starter

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/kind"
)

// Blank holds the flags that ask for a blank workbook.
type Blank struct {
	// From is the file with the options. Experts is their number, or their names with commas between.
	From, Experts, Rule string
}

const mostExperts = 50

func (c *contents) layOutBlank(b Blank) error {
	switch {
	case c.Blank == nil:
		flag := map[bool]string{true: "--experts", false: "--rule"}[b.Experts != ""]
		if b.From != "" {
			flag = "--from"
		}
		return data.Faults{{Place: data.Place{Flag: flag},
			Cause: "it lays out a rating matrix, which only a scenario study has", Mend: "leave it out"}}
	case b.From == "":
		return data.Faults{{Cause: "--experts and --rule lay out blank matrices for your own options",
			Mend: "add --from FILE, with a table that has the columns Factor and Option"}}
	}
	experts, err := expertNames(b.Experts)
	if err != nil {
		return err
	}
	input, err := data.Read(b.From)
	if err != nil {
		return err
	}
	rule := data.Cell{Text: b.Rule, Place: data.Place{Flag: "--rule " + b.Rule}}
	blank, err := c.Blank(input.Sheets, kind.Workshop{Experts: experts, Rule: rule})
	c.sheets, c.parameters, c.Study = blank.Sheets, blank.Parameters, blank.Study
	return err
}

// expertNames returns names that can be those of sheets.
func expertNames(text string) (names []string, err error) {
	if text == "" {
		return nil, nil
	}
	var faults data.Faults
	place, taken := data.Place{Flag: "--experts " + text}, []string{"options", "settings", "einstellungen", "uncertainty"}
	names = strings.Split(text, ",")
	if count, err := strconv.Atoi(strings.TrimSpace(text)); err == nil {
		names = nil
		for n := range min(count, mostExperts+1) {
			names = append(names, fmt.Sprint("Expert ", n+1))
		}
	}
	if len(names) < 2 || len(names) > mostExperts {
		faults.Add(place, fmt.Sprintf("it takes from 2 to %d experts", mostExperts),
			"give their number, or their names with commas between")
	}
	for i, name := range names {
		const longest = 31
		name = strings.Join(strings.Fields(name), " ")
		switch {
		case name == "" || len(utf16.Encode([]rune(name))) > longest || strings.ContainsAny(name, `:\/?*[]`) ||
			strings.Trim(name, "'") != name:
			faults.Add(place, data.Quote(name)+" cannot be the name of a sheet",
				fmt.Sprintf(`use 1 to %d characters, without : \ / ? * [ ] and with no ' at either end`, longest))
		case slices.Contains(taken, data.Key(name)):
			faults.Add(place, "another sheet is named "+data.Quote(name), "give each expert a name of their own")
		}
		names[i], taken = name, append(taken, data.Key(name))
	}
	return names, faults.Err()
}
