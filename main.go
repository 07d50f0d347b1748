// EcoFront finds the exact trade-offs between the objectives of a study and writes them as reports.
package main

import (
	"os"

	"github.com/ecofront/ecofront/apps/cli"
)

func main() { os.Exit(cli.Main()) }
