// Package examples holds the bundled studies. Their data is illustrative.
package examples

import "embed"

// Studies has a folder for each study, with its study.yaml and its tables as CSV files.
//
//go:embed bikeframe bus factory linear power workshop
var Studies embed.FS
