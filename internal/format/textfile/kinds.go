package textfile

// A Kind is a kind of input, with the limits on reading it.
type Kind struct {
	// Name completes "the limit for", as in "a network".
	Name string
	// Limit is the most bytes of text, once unpacked.
	Limit int64
	// Footprint is the bytes of memory that its reader needs for a byte of text.
	// A file is refused if that much is not available. A reader whose records can be
	// much larger than their text also checks as it goes.
	Footprint float64
	// Legacy reads bytes that are not UTF-8 as Windows-1252. That is a guess, so
	// it suits only files in which a wrong one garbles no more than a name.
	Legacy bool
	// Zip hands a ZIP archive over as it is.
	Zip bool
	// Hashed provides for [File.SHA256].
	Hashed bool
}

// The kinds that osmnet reads. docs/formats.md lists their limits.
var (
	Network     = Kind{Name: "a network", Limit: 16 << 30, Footprint: 2.5}
	Solution    = Kind{Name: "a solution", Limit: 4 << 30, Footprint: 3}
	Matrix      = Kind{Name: "a matrix", Limit: 4 << 30, Legacy: true, Hashed: true}
	Polygon     = Kind{Name: "a polygon", Limit: 256 << 20, Footprint: 32}
	Spreadsheet = Kind{Name: "a spreadsheet", Limit: 2 << 30, Footprint: 3, Legacy: true, Zip: true, Hashed: true}
	Sweep       = Kind{Name: "a sweep file", Limit: 4 << 20, Footprint: 100}
	SUMO        = Kind{Name: "a SUMO file", Limit: 8 << 30, Footprint: 1, Legacy: true, Hashed: true}
)
