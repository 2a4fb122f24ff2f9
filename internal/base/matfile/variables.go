// Package matfile reads the signal in a MATLAB file of level 4 or 5, which is
// all that MATLAB saves short of -v7.3.
package matfile

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/datatype"
)

// A level 5 file is a header and elements, each a type, a length and a body
// padded to 8 bytes. A matrix's body is elements too: flags, dimensions, name,
// and then the real and imaginary parts, by columns, or a struct's fields.
const (
	headerBytes    = 128
	typeMatrix     = 14
	typeCompressed = 15
	classStruct    = 2
	flagComplex    = 0x800
	flagLogical    = 0x200
	version73      = 0x200
)

const (
	maxVariables = 10_000 // with the fields of structs
	maxDepth     = 8      // of structs
	maxLabel     = 1 << 20
)

var errDamaged = errors.New("its MATLAB data is damaged; save or download it again")

// numbers returns the type that a code stands for in a list of kinds and widths, or the zero type.
func numbers(list string, code uint32) datatype.Type {
	if codes := strings.Fields(list); code < uint32(len(codes)) && codes[code] != "-" {
		return datatype.Type{Kind: datatype.Kind(codes[code][0]), Width: int(codes[code][1] - '0')}
	}
	return datatype.Type{}
}

// MATLAB may store a class in any smaller type that holds its values.
const (
	storedTypes = "- i1 u1 i2 u2 i4 u4 f4 - f8 - - i8 u8"
	classes     = "- - - - - - f8 f4 i1 u1 i2 u2 i4 u4 i8 u8"
	level4Types = "f8 f4 i4 i2 u2 u1"
)

// A variable is a numeric array.
type variable struct {
	name    string
	shape   []int64 // without axes of length 1
	count   int64
	class   datatype.Type
	element element
	at      int64         // of the real part in the element
	untyped datatype.Type // at level 4, where parts have no tags, what is stored
}

// An element is the piece of the file that holds a variable, or a struct of them.
type element struct {
	file   *io.SectionReader
	order  binary.ByteOrder
	packed bool
}

// A cursor reads an element in order. Its first error sticks.
type cursor struct {
	element
	r   *bufio.Reader
	at  int64
	err error
}

func (e element) open(at int64) *cursor {
	c := &cursor{element: e}
	var r io.Reader = io.NewSectionReader(e.file, 0, e.file.Size())
	if e.packed {
		r, c.err = zlib.NewReader(r)
	}
	c.r = bufio.NewReader(r)
	c.skip(at)
	return c
}

func (c *cursor) skip(n int64) {
	if c.err == nil && n > 0 {
		_, c.err = io.CopyN(io.Discard, c.r, n)
		c.at += n
	}
}

func (c *cursor) read(p []byte) (n int) {
	if c.err == nil {
		n, c.err = io.ReadFull(c.r, p)
		c.at += int64(n)
	}
	return n
}

func (c *cursor) word() uint32 {
	var b [4]byte
	c.read(b[:])
	return c.order.Uint32(b[:])
}

// tag returns an element's type, its length, and where the next one starts.
// One of up to four bytes may share a word with its length.
func (c *cursor) tag() (kind uint32, length, next int64) {
	if kind = c.word(); kind>>16 != 0 {
		return kind & 0xffff, int64(kind >> 16), c.at + 4
	}
	length = int64(c.word())
	return kind, length, c.at + (length+7)&^7
}

// label returns the body of a short element.
func (c *cursor) label() []byte {
	_, length, next := c.tag()
	if c.err == nil && length > min(maxLabel, next-c.at) {
		c.err = errDamaged
	}
	if c.err != nil {
		return nil
	}
	body := make([]byte, length)
	c.read(body)
	c.skip(next - c.at)
	return body
}

func isCut(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }

// contents is what a file holds.
type contents struct {
	variables []*variable
	others    []string // the names of what is not numbers
	cut       bool
	seen      int
}

func (all *contents) count() error {
	if all.seen++; all.seen > maxVariables {
		return fmt.Errorf("has over %d variables, the limit; save the signal alone", maxVariables)
	}
	return nil
}

func orderOf(head []byte) binary.ByteOrder {
	if len(head) < headerBytes || !bytes.HasPrefix(head, []byte("MATLAB")) {
		return nil
	}
	return map[string]binary.ByteOrder{"IM": binary.LittleEndian, "MI": binary.BigEndian}[string(head[headerBytes-2:headerBytes])]
}

func (all *contents) level5(file *io.SectionReader, order binary.ByteOrder) error {
	for at := int64(headerBytes); at < file.Size(); {
		var tag [8]byte
		if _, err := file.ReadAt(tag[:], at); err != nil {
			return err
		}
		kind, size := order.Uint32(tag[:]), int64(len(tag))+int64(order.Uint32(tag[4:]))
		e := element{io.NewSectionReader(file, at, size), order, kind == typeCompressed}
		if e.packed {
			e.file = io.NewSectionReader(file, at+int64(len(tag)), size-int64(len(tag)))
		}
		if at += size; at > file.Size() {
			all.cut = true
		}
		if _, err := all.matrix(e.open(0), "", 0); err != nil {
			return err
		}
	}
	return nil
}

// matrix notes what the matrix at c holds, and returns where it ends. A field has its name from its struct.
func (all *contents) matrix(c *cursor, field string, depth int) (next int64, err error) {
	kind, length, next := c.tag()
	if err := all.count(); err != nil {
		return 0, err
	}
	if c.err != nil || length == 0 {
		return next, c.err
	}
	flags, axes, name := c.label(), c.label(), c.label()
	if c.err != nil {
		return 0, c.err
	}
	if kind != typeMatrix || len(flags) < 4 {
		return 0, errDamaged
	}
	bits := c.order.Uint32(flags)
	v := &variable{name: field + printable(name), count: 1, class: numbers(classes, bits&0xff), element: c.element, at: c.at}
	for axis := range slices.Chunk(axes[:len(axes)&^3], 4) {
		v.stretch(int64(c.order.Uint32(axis)))
	}
	switch {
	case v.name == "": // the workspace of objects
	case v.class.Width != 0:
		if bits&flagLogical != 0 {
			v.class = datatype.Type{Kind: datatype.Float, Width: 4}
		}
		v.class.Complex = bits&flagComplex != 0
		all.variables = append(all.variables, v)
	case bits&0xff == classStruct && v.count == 1 && depth < maxDepth:
		return next, all.fields(c, v.name, depth)
	default:
		all.others = append(all.others, v.name)
	}
	return next, nil
}

func (all *contents) fields(c *cursor, name string, depth int) error {
	width, names := c.label(), c.label()
	if c.err != nil || len(names) == 0 {
		return c.err
	}
	if len(width) != 4 || int32(c.order.Uint32(width)) <= 0 {
		return errDamaged
	}
	next := c.at
	for field := range slices.Chunk(names, int(c.order.Uint32(width))) {
		c.skip(next - c.at)
		var err error
		if next, err = all.matrix(c, name+"."+printable(field), depth+1); err != nil {
			return err
		}
	}
	return nil
}

// stretch adds an axis. A count that no file could hold stops growing.
func (v *variable) stretch(length int64) {
	if length != 1 {
		v.shape, v.count = append(v.shape, length), min(v.count*min(length, math.MaxInt32), math.MaxUint32)
	}
}

// printable makes a name safe to show.
func printable(name []byte) string {
	const longestName = 63 // in MATLAB
	name, _, _ = bytes.Cut(name[:min(len(name), longestName)], []byte{0})
	return strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' {
			return '?'
		}
		return r
	}, string(name))
}
