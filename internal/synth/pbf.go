package synth

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"

	"github.com/klauspost/compress/zlib"
	"github.com/paulmach/orb"
	"github.com/paulmach/osm"
	"google.golang.org/protobuf/encoding/protowire"
)

const (
	// A block is closed at either limit, far under the format's 32 MiB.
	blockElements = 8000
	blockBytes    = 8 << 20
	// unitsPerDegree follows from the format's default granularity.
	unitsPerDegree = 1e7
)

// A PBFWriter streams elements to an OSM PBF file with dense nodes and zlib
// blocks, and without metadata. Most readers want nodes, then ways, then
// relations, each by ascending id. [PBFWriter.Close] reports any error.
type PBFWriter struct {
	w          io.Writer
	err        error
	compressor *zlib.Writer
	block      block
}

// A block gathers elements of one type. The numbers of its fields are those of
// osmformat.proto.
type block struct {
	kind  osm.Type
	count int
	// table is the encoded string table, and places indexes it.
	table  message
	places map[string]uint64
	// group holds ways or relations, and the other columns dense nodes.
	group           message
	ids, lats, lons deltas
	nodeTags        []byte
}

// NewPBFWriter starts a file. A zero bound is left out of the header.
func NewPBFWriter(w io.Writer, bound orb.Bound) *PBFWriter {
	var header message
	if !bound.IsZero() {
		var box message
		for i, degrees := range []float64{bound.Left(), bound.Right(), bound.Top(), bound.Bottom()} {
			box.varint(protowire.Number(i+1), protowire.EncodeZigZag(100*toUnits(degrees)))
		}
		header.bytes(1, box)
	}
	header.bytes(4, []byte("OsmSchema-V0.6"))
	header.bytes(4, []byte("DenseNodes"))
	header.bytes(16, []byte("osmnet"))
	p := &PBFWriter{w: w, compressor: zlib.NewWriter(nil)}
	p.writeBlob("OSMHeader", header)
	return p
}

// Node adds a node.
func (p *PBFWriter) Node(n *osm.Node) {
	b := p.blockFor(osm.TypeNode)
	b.ids.add(int64(n.ID))
	b.lats.add(toUnits(n.Lat))
	b.lons.add(toUnits(n.Lon))
	for _, tag := range n.Tags {
		b.nodeTags = b.appendString(b.appendString(b.nodeTags, tag.Key), tag.Value)
	}
	b.nodeTags = append(b.nodeTags, 0)
}

// Way adds a way.
func (p *PBFWriter) Way(w *osm.Way) {
	b := p.blockFor(osm.TypeWay)
	way := b.element(int64(w.ID), w.Tags)
	var refs deltas
	for _, node := range w.Nodes {
		refs.add(int64(node.ID))
	}
	way.bytes(8, refs.packed)
	b.group.bytes(3, way)
}

// Relation adds a relation.
func (p *PBFWriter) Relation(r *osm.Relation) {
	b := p.blockFor(osm.TypeRelation)
	relation := b.element(int64(r.ID), r.Tags)
	codes := map[osm.Type]byte{osm.TypeNode: 0, osm.TypeWay: 1, osm.TypeRelation: 2}
	var roles, types []byte
	var refs deltas
	for _, member := range r.Members {
		roles, types = b.appendString(roles, member.Role), append(types, codes[member.Type])
		refs.add(member.Ref)
	}
	relation.bytes(8, roles)
	relation.bytes(9, refs.packed)
	relation.bytes(10, types)
	b.group.bytes(4, relation)
}

// Close writes the last block. It does not close the underlying writer.
func (p *PBFWriter) Close() error {
	p.flush()
	return p.err
}

// blockFor returns a block with room for one more element of a kind.
func (p *PBFWriter) blockFor(kind osm.Type) *block {
	b := &p.block
	if b.kind != kind || b.count == blockElements || len(b.group)+len(b.table)+len(b.nodeTags) > blockBytes {
		p.flush()
		b.kind, b.places = kind, make(map[string]uint64)
		b.table.bytes(1, nil) // String 0 ends the tags of a dense node.
	}
	b.count++
	return b
}

func (p *PBFWriter) flush() {
	b := &p.block
	if b.count == 0 {
		return
	}
	if b.kind == osm.TypeNode {
		var dense message
		dense.bytes(1, b.ids.packed)
		dense.bytes(8, b.lats.packed)
		dense.bytes(9, b.lons.packed)
		dense.bytes(10, b.nodeTags)
		b.group.bytes(2, dense)
	}
	var data message
	data.bytes(1, b.table)
	data.bytes(2, b.group)
	p.writeBlob("OSMData", data)
	*b = block{}
}

func (p *PBFWriter) writeBlob(kind string, data []byte) {
	if p.err != nil {
		return
	}
	var compressed bytes.Buffer
	p.compressor.Reset(&compressed)
	_, _ = p.compressor.Write(data) // Close repeats the error.
	if p.err = p.compressor.Close(); p.err != nil {
		return
	}
	var blob, header message
	blob.varint(2, uint64(len(data)))
	blob.bytes(3, compressed.Bytes())
	header.bytes(1, []byte(kind))
	header.varint(3, uint64(len(blob)))
	frame := binary.BigEndian.AppendUint32(nil, uint32(len(header)))
	_, p.err = p.w.Write(append(append(frame, header...), blob...))
}

// element starts the message of a way or a relation.
func (b *block) element(id int64, tags osm.Tags) message {
	var keys, values []byte
	for _, tag := range tags {
		keys, values = b.appendString(keys, tag.Key), b.appendString(values, tag.Value)
	}
	var m message
	m.varint(1, uint64(id))
	m.bytes(2, keys)
	m.bytes(3, values)
	return m
}

// appendString appends the place of s in the string table to a packed field.
func (b *block) appendString(packed []byte, s string) []byte {
	place, ok := b.places[s]
	if !ok {
		place = uint64(len(b.places) + 1)
		b.places[s] = place
		b.table.bytes(1, []byte(s))
	}
	return protowire.AppendVarint(packed, place)
}

type message []byte

func (m *message) bytes(field protowire.Number, value []byte) {
	*m = protowire.AppendBytes(protowire.AppendTag(*m, field, protowire.BytesType), value)
}

func (m *message) varint(field protowire.Number, value uint64) {
	*m = protowire.AppendVarint(protowire.AppendTag(*m, field, protowire.VarintType), value)
}

// deltas is a packed field of signed differences.
type deltas struct {
	packed []byte
	last   int64
}

func (d *deltas) add(value int64) {
	d.packed = protowire.AppendVarint(d.packed, protowire.EncodeZigZag(value-d.last))
	d.last = value
}

func toUnits(degrees float64) int64 { return int64(math.Round(degrees * unitsPerDegree)) }
