package input

// MaxFileSize is the largest input file that is read, in bytes.
const MaxFileSize = 256 << 20

// The limits lie far above real use. They turn a wrong or damaged file into a quick refusal.
const (
	maxUnzippedSize = 256 << 20 // of a workbook
	maxYAMLSize     = 16 << 20  // the YAML parser needs some fifty times a file's size in memory
	maxCells        = 5_000_000 // in one file or folder, with the empty cells left of and above filled ones
	maxColumns      = 16_384    // as in Excel
	maxNesting      = 32        // of YAML lists and mappings
	maxFolderFiles  = 1000      // spreadsheets in a folder
)
