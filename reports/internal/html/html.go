// Package html renders a document as one page that works offline: the findings as text, and each
// front in linked views that the scripts in the folder "page" draw from embedded data.
package html

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"strings"

	"github.com/ecofront/ecofront/reports/internal/report"
)

//go:embed page/*.js page/*.css page/*.html
var sources embed.FS

// scripts share one scope, in this order.
var scripts = []string{
	"format", "front", "view", "canvas", "look", "scatter", "parallel", "controls", "price", "table", "details", "csv",
	"risk", "segments", "main",
}

// Render writes the page. The same document always gives the same bytes.
func Render(w io.Writer, doc *report.Document) error {
	page, err := template.New("page.html").Funcs(blockFunctions).ParseFS(sources, "page/*.html")
	if err != nil {
		return err
	}
	var script strings.Builder
	for _, name := range scripts {
		script.WriteString(source(name + ".js"))
	}
	style := source("page.css")
	// Marshal escapes < and >, so no text of the user's can close the element that holds the data.
	data, err := json.Marshal(newReport(doc))
	if err != nil {
		return err
	}
	return page.Execute(w, map[string]any{
		"Doc": doc,
		// A table that begins with today, or lists choices, says what to do, and so belongs with the findings.
		"SummaryFirst": len(doc.Cases) == 1 && (doc.Cases[0].Today != nil || len(doc.Cases[0].Hues) > 1),
		"Data":         template.JS(data),
		"Script":       template.JS(script.String()),
		"Style":        template.CSS(style),
		// The browser itself then refuses any request, and any script but this one.
		"Policy": fmt.Sprintf("default-src 'none'; img-src data:; script-src %s; style-src %s", digest(script.String()),
			digest(style)),
	})
}

// source returns an embedded file with the line ends that a browser computes its digest over.
func source(name string) string {
	content, err := sources.ReadFile("page/" + name)
	if err != nil {
		panic(err) // the names are constants
	}
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
