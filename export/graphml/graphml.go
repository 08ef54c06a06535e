package graphml

import (
	"bufio"
	"fmt"
	"io"

	"github.com/osmnet/osmnet/export/internal/scene"
	"github.com/osmnet/osmnet/export/internal/text"
	"github.com/osmnet/osmnet/model"
)

const prologue = `<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://graphml.graphdrawing.org/xmlns http://graphml.graphdrawing.org/xmlns/1.0/graphml.xsd">
`

// Write writes the graph, a node or an edge a line. The solution may be nil.
func Write(w io.Writer, n *model.Network, s *model.Solution) error {
	sc, err := scene.New(n, s)
	if err != nil {
		return err
	}
	graph, nodes, edges := graphAttributes(sc), nodeAttributes(sc), edgeAttributes(sc)
	out := bufio.NewWriter(w)
	out.WriteString(prologue)
	graph.declare(out)
	nodes.declare(out)
	edges.declare(out)

	out.WriteString(`<graph edgedefault="directed">`)
	graph.write(out, sc.Network)
	for i := range sc.Nodes {
		fmt.Fprintf(out, "\n<node id=\"%d\">", sc.Nodes[i].ID)
		nodes.write(out, &sc.Nodes[i])
		out.WriteString("</node>")
	}
	// Without ids, parallel edges get the keys 0, 1, … that OSMnx counts on.
	for i := range sc.Edges {
		e := &sc.Edges[i]
		fmt.Fprintf(out, "\n<edge source=\"%d\" target=\"%d\">", sc.Nodes[e.From].ID, sc.Nodes[e.To].ID)
		edges.write(out, e)
		out.WriteString("</edge>")
	}
	out.WriteString("\n</graph>\n</graphml>\n")
	return out.Flush()
}

// A domain lists the attributes of one kind of element.
type domain[T any] struct {
	element    string
	attributes []attribute[T]
}

// An attribute is left out of an element for which its value is empty.
type attribute[T any] struct {
	name  string
	value func(T) string
}

func (d domain[T]) key(i int) string { return d.element[:1] + text.Int(i) }

func (d domain[T]) declare(out *bufio.Writer) {
	for i, a := range d.attributes {
		fmt.Fprintf(out, "<key id=%q for=%q attr.name=%q attr.type=\"string\"/>\n", d.key(i), d.element, a.name)
	}
}

func (d domain[T]) write(out *bufio.Writer, element T) {
	for i, a := range d.attributes {
		if value := a.value(element); value != "" {
			fmt.Fprintf(out, "<data key=%q>%s</data>", d.key(i), text.XML(value))
		}
	}
}
