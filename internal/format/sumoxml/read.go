// Package sumoxml streams the XML files of SUMO, and reads its configurations.
package sumoxml

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/osmnet/osmnet/internal/format/textfile"
	"github.com/osmnet/osmnet/model"
)

const (
	deepest = 32
	// mostDescendants bounds the memory that one child of the root takes.
	mostDescendants = 1 << 20
)

// Root returns the root element of a file, without its children.
func Root(ctx context.Context, path string) (*Element, error) {
	f, err := textfile.Open(ctx, path, textfile.SUMO)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	root, err := newParser(f).root()
	return root, f.Wrap(err)
}

// Read hands each child of a file's root to visit, whole, and keeps none. It
// ends at the first fault that an element notes, or error that visit returns.
func Read(ctx context.Context, path string, visit func(*Element) error) (model.Input, error) {
	f, err := textfile.Open(ctx, path, textfile.SUMO)
	if err != nil {
		return model.Input{}, err
	}
	defer f.Close()
	if err := newParser(f).visit(visit); err != nil {
		return model.Input{}, f.Wrap(err)
	}
	hash, err := f.SHA256()
	return model.Input{Name: filepath.Base(path), SHA256: hash}, err
}

type parser struct {
	decoder     *xml.Decoder
	descendants int
	fault       error
}

func newParser(r io.Reader) *parser {
	decoder := xml.NewDecoder(r)
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return &parser{decoder: decoder}
}

func (p *parser) root() (*Element, error) {
	root, err := p.next()
	if errors.Is(err, io.EOF) {
		return nil, errors.New("it holds no XML; check that it is the right file")
	}
	return root, err
}

func (p *parser) visit(visit func(*Element) error) error {
	if _, err := p.root(); err != nil {
		return err
	}
	for p.fault == nil {
		p.descendants = 0
		e, err := p.whole(1)
		if err != nil {
			return err
		}
		if e == nil {
			return p.end()
		}
		if err := visit(e); err != nil {
			return err
		}
	}
	return p.fault
}

// end checks that nothing follows the root.
func (p *parser) end() error {
	e, err := p.next()
	if e != nil {
		return fmt.Errorf("line %d: a second document starts here; keep each in a file of its own", e.line)
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// whole returns the next element with its children, or nil at the end of its parent.
func (p *parser) whole(depth int) (*Element, error) {
	e, err := p.next()
	if e == nil {
		return nil, err
	}
	if p.descendants++; depth > deepest || p.descendants > mostDescendants {
		return nil, fmt.Errorf("line %d: an element holds over %d levels or %d others; check that it is the right file", e.line, deepest, mostDescendants)
	}
	for {
		child, err := p.whole(depth + 1)
		if err != nil {
			return nil, err
		}
		if child == nil {
			return e, nil
		}
		e.Children = append(e.Children, child)
	}
}

// next returns the next tag that opens, or nil if one closes first.
func (p *parser) next() (*Element, error) {
	for {
		line, _ := p.decoder.InputPos()
		token, err := p.decoder.Token()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, fmt.Errorf("line %d: the XML is broken (%s); correct it, or copy the file again", syntax.Line, syntax.Msg)
		}
		if err != nil {
			return nil, err
		}
		switch t := token.(type) {
		case xml.StartElement:
			return &Element{Name: t.Name.Local, attributes: t.Attr, line: line, fault: &p.fault}, nil
		case xml.EndElement:
			return nil, nil
		}
	}
}
