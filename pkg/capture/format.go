package capture

import (
	"encoding/binary"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// format is a way of storing samples with no header.
type format struct {
	name    string // the SigMF datatype
	complex bool
	kind    byte // 'f', 'i' or 'u'
	width   int  // bytes in one number
	big     bool // big-endian
}

var extensions = map[string]string{
	"cf32": "cf32_le", "fc32": "cf32_le", "cfile": "cf32_le", "complex": "cf32_le",
	"cf64": "cf64_le", "fc64": "cf64_le",
	"cs16": "ci16_le", "sc16": "ci16_le", "c16": "ci16_le", "complex32s": "ci16_le",
	"cu16": "cu16_le", "complex32u": "cu16_le",
	"cs8": "ci8", "sc8": "ci8", "c8": "ci8", "complex16s": "ci8",
	"cu8": "cu8", "uc8": "cu8", "complex16u": "cu8",
	"f32": "rf32_le", "f64": "rf64_le", "s16": "ri16_le", "s8": "ri8", "u8": "ru8",
}

var datatype = regexp.MustCompile(`^[cr](?:(?:f32|f64|[iu]32|[iu]16)_[lb]e|[iu]8)$`)

func normalName(name string) string { return strings.ToLower(strings.TrimPrefix(name, ".")) }

// parseFormat reads an extension or a SigMF datatype, in any letter case.
func parseFormat(given string) (format, error) {
	name := normalName(given)
	if full, ok := extensions[name]; ok {
		name = full
	}
	if !datatype.MatchString(name) {
		return format{}, fmt.Errorf("unknown sample format %q; give an extension such as cf32, cs16, cs8 or cu8, or a SigMF datatype such as ri16_be", given)
	}
	digits, order, _ := strings.Cut(name[2:], "_")
	bits, _ := strconv.Atoi(digits) // the pattern admits only numbers
	return format{name: name, complex: name[0] == 'c', kind: name[1], width: bits / 8, big: order == "be"}, nil
}

// fullScale is the size of the most negative integer of this width.
func (f format) fullScale() float64 { return float64(int64(1) << (8*f.width - 1)) }

// decode converts len(dst) stored numbers. It may rearrange data.
func (f format) decode(dst []float64, data []byte) {
	if f.big {
		swapBytes(data, f.width)
	}
	switch {
	case f.kind == 'f' && f.width == 4:
		for i := range dst {
			dst[i] = float64(math.Float32frombits(binary.LittleEndian.Uint32(data[4*i:])))
		}
	case f.kind == 'f':
		for i := range dst {
			dst[i] = math.Float64frombits(binary.LittleEndian.Uint64(data[8*i:]))
		}
	default:
		f.decodeIntegers(dst, data)
	}
}

func (f format) decodeIntegers(dst []float64, data []byte) {
	scale := 1 / f.fullScale()
	if f.kind == 'u' {
		flipTopBits(data, f.width)
	}
	switch f.width {
	case 1:
		for i := range dst {
			dst[i] = float64(int8(data[i])) * scale
		}
	case 2:
		for i := range dst {
			dst[i] = float64(int16(binary.LittleEndian.Uint16(data[2*i:]))) * scale
		}
	default:
		for i := range dst {
			dst[i] = float64(int32(binary.LittleEndian.Uint32(data[4*i:]))) * scale
		}
	}
}

// encode returns the stored form of values. Integers clip at full scale.
func (f format) encode(values []float64) []byte {
	data := make([]byte, 0, len(values)*f.width+8)
	for _, v := range values {
		var word uint64
		switch {
		case f.kind != 'f':
			word = uint64(quantise(v, f.fullScale()))
		case f.width == 4:
			word = uint64(math.Float32bits(float32(v)))
		default:
			word = math.Float64bits(v)
		}
		data = binary.LittleEndian.AppendUint64(data, word)[:len(data)+f.width]
	}
	if f.kind == 'u' {
		flipTopBits(data, f.width)
	}
	if f.big {
		swapBytes(data, f.width)
	}
	return data
}

func quantise(v, fullScale float64) int64 {
	return int64(max(-fullScale, min(fullScale-1, math.Round(v*fullScale))))
}

// flipTopBits converts little-endian integers between offset binary and two's complement.
func flipTopBits(data []byte, width int) {
	for i := width - 1; i < len(data); i += width {
		data[i] ^= 0x80
	}
}

func swapBytes(data []byte, width int) {
	for ; len(data) >= width; data = data[width:] {
		for i, j := 0, width-1; i < j; i, j = i+1, j-1 {
			data[i], data[j] = data[j], data[i]
		}
	}
}
