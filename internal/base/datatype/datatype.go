// Package datatype names the ways of storing a sample, and converts between
// them and float64 with full scale at 1.
package datatype

import (
	"fmt"
	"slices"
	"strings"
)

// Kind is what the bits of a stored number mean.
type Kind byte

// The first three are SigMF's letters. Only WAV has the other two.
const (
	Float    Kind = 'f'
	Signed   Kind = 'i'
	Unsigned Kind = 'u' // zero is halfway up
	ALaw     Kind = 'a'
	MuLaw    Kind = 'm'
)

// Type is a way of storing samples. The zero value is no type.
type Type struct {
	Kind    Kind
	Width   int  // bytes in one number, from 1 to 8
	Big     bool // big-endian; false for single bytes
	Complex bool // a sample is two numbers: I, then Q
}

// extensions lists the names in use for each datatype, ours first.
var extensions = map[string][]string{
	"cf32_le": {"cf32", "fc32", "cfile", "complex"},
	"cf64_le": {"cf64", "fc64"},
	"ci32_le": {"cs32", "sc32"},
	"ci16_le": {"cs16", "sc16", "c16", "complex32s"},
	"cu16_le": {"cu16", "complex32u"},
	"ci8":     {"cs8", "sc8", "c8", "complex16s"},
	"cu8":     {"cu8", "uc8", "complex16u"},
	"rf32_le": {"f32"},
	"rf64_le": {"f64"},
	"ri32_le": {"s32"},
	"ri16_le": {"s16"},
	"ru16_le": {"u16"},
	"ri8":     {"s8"},
	"ru8":     {"u8"},
}

// Normal returns a format's name in lower case, without a leading dot.
func Normal(name string) string { return strings.ToLower(strings.TrimPrefix(name, ".")) }

// Parse reads an extension or a SigMF datatype, in any letter case.
// A datatype that leaves out its byte order is little-endian.
func Parse(given string) (Type, error) {
	name := Normal(given)
	for full, names := range extensions {
		if slices.Contains(names, name) {
			name = full
		}
	}
	name, order, ordered := strings.Cut(name, "_")
	if name != "" && (name[0] == 'c' || name[0] == 'r') && (!ordered || order == "le" || order == "be") {
		widths := map[string]int{"f64": 8, "f32": 4, "i32": 4, "u32": 4, "i16": 2, "u16": 2, "i8": 1, "u8": 1}
		if width, ok := widths[name[1:]]; ok {
			return Type{Kind: Kind(name[1]), Width: width, Big: order == "be" && width > 1, Complex: name[0] == 'c'}, nil
		}
	}
	return Type{}, fmt.Errorf("unknown sample format %.40q; give an extension such as cf32, cs16, cs8 or cu8, or a SigMF datatype such as ri16_be; a file with a header, such as WAV or MP3, needs none", given)
}

// Standard returns the narrowest SigMF type that holds t's values: t itself, if it is one.
func (t Type) Standard() Type {
	switch {
	case t.Kind == ALaw || t.Kind == MuLaw:
		t.Kind, t.Width = Signed, 2
	case t.Width == 3:
		t.Width = 4
	case t.Width > 4:
		t.Kind, t.Width = Float, 8
	}
	return t
}

// String returns the SigMF name of [Type.Standard].
func (t Type) String() string {
	t = t.Standard()
	pairing, order := 'r', "_le"
	if t.Complex {
		pairing = 'c'
	}
	if t.Width == 1 {
		order = ""
	} else if t.Big {
		order = "_be"
	}
	return fmt.Sprintf("%c%c%d%s", pairing, t.Kind, 8*t.Width, order)
}

// Short returns the name that people would type: an extension if there is one.
func (t Type) Short() string {
	if names := extensions[t.String()]; names != nil {
		return names[0]
	}
	return t.String()
}

// Words describes one stored number, as in "big-endian int24".
func (t Type) Words() string {
	switch t.Kind {
	case ALaw:
		return "A-law"
	case MuLaw:
		return "µ-law"
	}
	words := fmt.Sprintf("%s%d", map[Kind]string{Float: "float", Signed: "int", Unsigned: "uint"}[t.Kind], 8*t.Width)
	if t.Big {
		return "big-endian " + words
	}
	return words
}

// Paired returns t as I/Q, or as real.
func (t Type) Paired(iq bool) Type {
	t.Complex = iq
	return t
}

// SameNumbers reports whether t and other differ at most in being I/Q or real.
func (t Type) SameNumbers(other Type) bool { return t.Paired(other.Complex) == other }

// Numbers returns how many numbers make a sample.
func (t Type) Numbers() int {
	if t.Complex {
		return 2
	}
	return 1
}

// FullScale returns the size of the most negative integer of t's width.
func (t Type) FullScale() float64 { return float64(uint64(1) << (8*t.Width - 1)) }

// Signal describes the samples that a file holds.
type Signal struct {
	Type
	Channels int      // an I/Q pair counts as one
	Rate     float64  // 0 if unknown
	Center   *float64 // the tuning in hertz, or nil if unknown
}

// FrameNumbers returns how many numbers make a frame: one sample of every channel.
func (s Signal) FrameNumbers() int { return s.Channels * s.Numbers() }

// FrameBytes returns the size of a frame.
func (s Signal) FrameBytes() int { return s.FrameNumbers() * s.Width }
