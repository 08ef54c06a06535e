package model_test

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/osmnet/osmnet/internal/testing/testenv"
	"github.com/osmnet/osmnet/model"
	"github.com/osmnet/osmnet/osmimport"
	"github.com/osmnet/osmnet/scenario"
)

// BenchmarkMilanFile has encoding/json as its peer, which does not validate.
func BenchmarkMilanFile(b *testing.B) {
	box := osmimport.Box{West: 9.1114, South: 45.4089, East: 9.2686, North: 45.5191}
	m, err := osmimport.Read(b.Context(), []string{testenv.Shared(b, "osm/milan.osm.pbf")}, osmimport.Options{Region: box})
	noError(b, err)
	g, err := m.Graph(nil)
	noError(b, err)
	n, _, err := scenario.Build(b.Context(), g, scenario.PaperOptions())
	noError(b, err)
	var text bytes.Buffer
	noError(b, n.Write(&text))
	path := filepath.Join(b.TempDir(), "network.json")
	noError(b, os.WriteFile(path, text.Bytes(), 0o666))

	run := func(name string, do func() error) {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(text.Len()))
			b.ReportAllocs()
			for b.Loop() {
				noError(b, do())
			}
		})
	}
	run("read/model", func() error { _, err := model.ReadNetwork(path); return err })
	run("read/peer", func() error { return json.Unmarshal(text.Bytes(), new(model.Network)) })
	run("write/model", func() error { return n.Write(io.Discard) })
	run("write/peer", func() error { return json.NewEncoder(io.Discard).Encode(n) })
}
