package data

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

func TestOrdinaryCSVFilesReadAsTheCleanOne(t *testing.T) {
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(stepsCSV) }
	encoded := func(e encoding.Encoding) string {
		text, err := e.NewEncoder().String(stepsCSV)
		must(t, err)
		return text
	}
	for name, content := range map[string]string{
		"byte-order mark":      "\ufeff" + stepsCSV,
		"UTF-16 LE":            encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 BE":            encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16 LE, no mark":   encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-16 BE, no mark":   encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32":               encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"Windows-1252":         encoded(charmap.Windows1252),
		"Mac Roman":            strings.ReplaceAll(encoded(charmap.Macintosh), "\n", "\r"),
		"two encodings":        strings.Replace(stepsCSV, "ä", "\xe4", 1),
		"stray byte":           replace("Stähl,1", "Stähl\xa0,1"),
		"wide brackets":        replace("Capacity", "Capacity（pcs）"),
		"decomposed umlauts":   norm.NFD.String(stepsCSV),
		"CRLF":                 replace("\n", "\r\n"),
		"CRCRLF":               replace("\n", "\r\r\n"),
		"no last line end":     strings.TrimSpace(stepsCSV),
		"Ctrl-Z":               stepsCSV + "\x1a",
		"German":               replace(",", ";", ".", ","),
		"tabs":                 replace(",", "\t"),
		"tabs, decimal commas": replace(",", "\t", ".", ","),
		"bars":                 replace(",", " | "),
		"sep line":             "sep=:\r\n" + replace(",", ":"),
		"padding":              replace(",", "\u00a0, \t"),
		"quotes":               replace("manual", ` "manual" `, "1250", `="1250"`),
		"lines in quotes":      `"` + strings.TrimSuffix(replace("\n", "\"\n\""), `"`),
		"trailing commas":      replace("\n", ",,\n"),
		"quoted commas":        replace("0.03", `"0,03"`, "0.004", `"0,004"`, "42500.5", `"42.500,5"`, "1250", "1.250"),
		"thousands":            replace("1250", `"1,250"`, "42500.5", `"42,500.50"`),
		"thousands by table":   replace("1250", `"1,250"`, "42500.5", "425005e-1"),
		"spaced thousands":     replace("1250", "1\u202f250", "42500.5", "42’500.5"),
		"percent signs":        replace("0.03", "3%", "0.004", "0.4 %"),
		"percent header":       replace("Scrap rate", "Scrap rate (%)", "0.03", "3", "0.004", "0.4"),
		"percent twice":        replace("Scrap rate", "Scrap rate in %", "0.03", "3%", "0.004", "0.4%"),
		"row of units":         replace("Capacity\n", "Capacity\n,,,[%],pcs\n", "0.03", "3", "0.004", "0.4"),
		"currency":             replace("1250", "€1250", "42500.5", "42500.5 EUR"),
		"binary noise":         replace("0.03", "0.030000000000000027"),
		"headers": replace("Material", "WERKSTOFF", "Scrap rate", "scrap_rate", "Capacity", "Kapazitaet [Stk]",
			"Step", "\"St\u200bep\n\""),
		"title and notes": "Frame line; costs, times\nDate:,2027-01-04\n\n" + stepsCSV +
			"\nSource: plant data, March 2027\n",
		"comments":         "# by hand\n" + replace("bamboo", "#Stähl,3,manual,0.5,1\n# now, the other\nbamboo"),
		"empty rows":       replace("\n", "\n,,,,\n\n"),
		"empty columns":    replace(",Mode", ",,Mode", ",manual", ",,manual", ",automatic", ",,automatic"),
		"repeated header":  replace("bamboo", "\n"+stepsHeader+"bamboo"),
		"totals":           replace("bamboo", "Stähl total,,,,43750.5\nbamboo") + "Total,,,0.034,43818.5\n",
		"unlabelled total": stepsCSV + ",,,,43818.5\n",
		"names left out":   replace("Stähl,2", ",2"),
		"group headings":   replace("Stähl,1", "Stähl\n,1", "Stähl,2", ",2", "bamboo,", "\nbamboo\n,"),
		"remarks beside":   replace("Capacity", "Capacity,Comment,,Wage,35", "1250", "1250,ask Kim,,Hours,8"),
		"row numbers": replace("Material", "No.,Material", "Stähl,1", "1,Stähl,1", "Stähl,2", "2,Stähl,2", "bamboo",
			"3,bamboo"),
		"assumptions below":   stepsCSV + "\nAssumptions\nWage,35\n",
		"another table below": stepsCSV + "\nPrices\nItem,Year,Unit,Low,High\ntube,2027,kg,3,4\n",
	} {
		t.Run(name, func(t *testing.T) { wantTable(t, "x.csv", content, steps, stepsCSV) })
	}
}

func TestFaultyCSVFilesNameEveryPlace(t *testing.T) {
	for name, test := range map[string]struct {
		content string
		want    []string
	}{
		"cells": {stepsHeader + "a,1.5,manual,5,lots\na,2,,0.1,#DIV/0!\n", []string{
			"x.csv, line 2, cell B2…not a whole number", "cell D2…no percent sign…5% or 0.05", `cell E2…"lots"…not a number`,
			"cell C3…Mode is empty", "cell E3…#DIV/0!"}},
		"either mark": {stepsHeader + "a,1,m,0,\"1,250\"\n", []string{"cell E2…could mean 1250 or 1.25"}},
		"either mark too": {strings.ReplaceAll(stepsHeader, ",", ";") + "a;1;m;0;1.250\n",
			[]string{"cell E2…could mean 1250 or 1.25"}},
		"both marks":     {stepsCSV + "a,1,m,\"0,5\",1\n", []string{`cell D5…"0,5" needs a decimal comma…D2`}},
		"half a percent": {stepsHeader + "a,1,m,3%,1\na,2,m,0.5,1\n", []string{"cell D3…0.5% or 50%"}},
		"two currencies": {stepsHeader + "a,1,m,0,€5\na,2,m,0,$5\n", []string{"cell E3…USD…EUR"}},
		"multiplier":     {stepsHeader + "a,1,m,0,5k\n", []string{"cell E2…not a number"}},
		"bare comma":     {stepsCSV + "a,1,m,0,1,250\n", []string{"line 5…6 values, but the header has 5"}},
		"open quote":     {stepsHeader + "\"a,1,m,0,1\n\"b\",1,m,0,1\n", []string{"line 2…never closed"}},
		"misspelt header": {strings.Replace(stepsCSV, "Capacity", "Capactiy", 1) + "a,x,m,0,1\n",
			[]string{`cell E1…"Capactiy"…did you mean "Capacity"?`, "cell B5"}},
		"missing column": {"Material,Step,Mode,Capacity\na,1,m,1\n", []string{`cell A1…no column "Scrap rate"`}},
		"column twice": {"Material,Step,Mode,Scrap rate,Capacity,capacity\na,1,m,0,1,2\n",
			[]string{"cell F1…second column for Capacity…E1"}},
		"no rows":          {stepsHeader, []string{"has no rows"}},
		"numbers left out": {stepsCSV + "\nbamboo,2,manual,,\n", []string{"cell D6…empty", "cell E6…empty"}},
		"words for numbers": {stepsCSV + "\nbamboo,two,manual,low,high\nbamboo,3,manual,0,1\n",
			[]string{"cell B6", "cell D6", "cell E6"}},
		"line after a break": {"sep=,\n" + stepsHeader + "\"a\nb\",1,m,0,1\na,1,m,0,x\n", []string{"line 5, cell E3"}},
		"Cyrillic": {stepsHeader + "\xf1\xf2\xe0\xeb\xfc,1,m,0,1\n",
			[]string{"line 2 is in an encoding other…UTF-8"}},
		"zero byte": {stepsHeader + "a\x00b,1,m,0,1\n", []string{"line 2 holds a zero byte"}},
		"web page":  {"<html><table>", []string{"neither…save it as"}},
		"picture":   {"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", []string{"neither"}},
		"empty":     {"", []string{"the file is empty"}},
		"too wide":  {strings.Repeat(",", maxColumns), []string{"more than 16384 fields"}},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := tableIn("x.csv", test.content, steps)
			wantFaults(t, err, test.want...)
		})
	}
}

func TestQuotesInsideAFieldAreText(t *testing.T) {
	wantTable(t, "x.csv", "Factor,Option\nWheel,26\" rim\nWheel,\"big\" one\nWheel,\"28\"\" rim\"\n", options,
		"Factor,Option\nWheel,26\" rim\nWheel,\"big\" one\nWheel,28\" rim\n")
}
