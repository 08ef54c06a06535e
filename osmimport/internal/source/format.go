package source

import (
	"bytes"
	"context"
	"io"
	"regexp"
	"strings"

	"github.com/osmnet/osmnet/internal/format/textfile"
	"github.com/osmnet/osmnet/osmimport/internal/element"
	"github.com/osmnet/osmnet/osmimport/internal/osmjson"
	"github.com/osmnet/osmnet/osmimport/internal/osmxml"
)

// decode tells the format from the content, and runs its decoder.
func (s *Source) decode(ctx context.Context, r io.Reader, request element.Request) (element.Header, error) {
	content, err := textfile.Unpack(r)
	if err != nil {
		return element.Header{}, element.Explain(err, "map data", "at its start")
	}
	defer content.Close()
	layers := content.Compressions
	start, err := textfile.Start(content.Reader)
	if err != nil {
		return element.Header{}, element.Explain(err, "map data", "at its start")
	}
	if isPBF(start) {
		s.Format = formatName("PBF", layers)
		return s.pbf.Scan(ctx, content.Reader, request)
	}
	text, err := textfile.AsUTF8(content.Reader)
	if err == nil {
		start, err = textfile.Start(text)
	}
	if err != nil {
		return element.Header{}, element.Explain(err, "text", "at its start")
	}
	start = bytes.TrimLeft(start, " \t\r\n")
	if err := recognise(start); err != nil {
		return element.Header{}, err
	}
	if start[0] == '<' {
		s.Format = formatName("XML", layers)
		return osmxml.Scan(text, request)
	}
	s.Format = formatName("JSON", layers)
	return osmjson.Scan(text, request)
}

func formatName(format string, compressions []string) string {
	return strings.Join(append([]string{format}, compressions...), ", ")
}

// isPBF looks for a short first blob header that names a type of blob, or for as
// much of one as the file holds.
func isPBF(start []byte) bool {
	if len(start) < 3 || start[0] != 0 || start[1] != 0 {
		return false
	}
	const usual = "\x0a\x09OSMHeader"
	return bytes.Contains(start, []byte("OSMHeader")) || bytes.Contains(start, []byte("OSMData")) ||
		bytes.HasPrefix([]byte(usual), start[min(4, len(start)):])
}

const useExtract = "use an OSM extract in PBF, XML or Overpass JSON"

// impostors are what people give in place of a map, by how each starts.
var impostors = []struct {
	pattern *regexp.Regexp
	refusal element.Refusal
}{
	{regexp.MustCompile(`^$`), "is empty; download or export it again"},
	{regexp.MustCompile(`(?is)^(<\?xml.*?\?>\s*)?(<!--.*?-->\s*)*<(!doctype\s+html|html|head|body|h1|title)\b`),
		"is an HTML page, not a map: the server sent an error or a listing; download the extract again from its direct link"},
	{regexp.MustCompile(`^version https://git-lfs`), "is a Git LFS pointer, not the map itself; fetch that with `git lfs pull`"},
	{regexp.MustCompile(`^PK\x03\x04`), "is a ZIP archive; unpack it and give the OSM file inside (shapefiles do not serve)"},
	{regexp.MustCompile(`^.7zXZ\x00`), "is compressed with xz; unpack it, or pipe it in: `xz -dc FILE | osmnet build -`"},
	{regexp.MustCompile(`^..\x04o5m2`), "is in the o5m format; convert it with `osmium cat FILE -o map.osm.pbf`"},
	{regexp.MustCompile(`^..\x04o5c2`), element.ErrChange},
	{regexp.MustCompile(`^[nwr]-?\d+ [vdctiuTxNM]`), "is in the OPL format; convert it with `osmium cat FILE -o map.osm.pbf`"},
	{regexp.MustCompile(`^SQLite format 3`), "is a GeoPackage or another SQLite database; " + useExtract},
	{regexp.MustCompile(`^[^<{]`), "is not an OSM file; " + useExtract},
}

// recognise returns nil if text starts like XML or JSON that may be a map.
func recognise(start []byte) error {
	for _, impostor := range impostors {
		if impostor.pattern.Match(start) {
			return impostor.refusal
		}
	}
	return nil
}
