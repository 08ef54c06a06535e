package sumofile

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"slices"
)

// An element is any of SUMO's, which hold no text.
type element struct {
	XMLName    xml.Name
	Attributes []xml.Attr `xml:",any,attr"`
	Children   []*element `xml:",any"`
}

func (e *element) get(name string) string {
	if i := e.find(name); i >= 0 {
		return e.Attributes[i].Value
	}
	return ""
}

// replace changes an attribute, if the element has it.
func (e *element) replace(name, value string) {
	if i := e.find(name); i >= 0 {
		e.Attributes[i].Value = value
	}
}

func (e *element) find(name string) int {
	return slices.IndexFunc(e.Attributes, func(a xml.Attr) bool { return a.Name.Local == name })
}

// all returns the children with a name.
func (e *element) all(name string) []*element {
	return slices.DeleteFunc(slices.Clone(e.Children), func(child *element) bool { return child.XMLName.Local != name })
}

// write leaves out the address of the schema, for which SUMO might ask the web.
func (e *element) write(out *bufio.Writer, indent string) {
	out.WriteString(indent + "<" + e.XMLName.Local)
	for _, a := range e.Attributes {
		if a.Name.Space == "" {
			fmt.Fprintf(out, " %s=\"%s\"", a.Name.Local, escape(a.Value))
		}
	}
	if len(e.Children) == 0 {
		out.WriteString("/>\n")
		return
	}
	out.WriteString(">\n")
	for _, child := range e.Children {
		child.write(out, indent+"    ")
	}
	out.WriteString(indent + "</" + e.XMLName.Local + ">\n")
}
