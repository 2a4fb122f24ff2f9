package matfile

import (
	"encoding/binary"
	"math"

	"github.com/iqbook/iqbook/internal/base/datatype"
	"github.com/iqbook/iqbook/internal/base/series"
)

// A lane is one list of numbers: a channel of a variable's real or imaginary part.
type lane struct {
	*variable
	channel   int64
	imaginary bool
}

// length is along the longer axis, and channels along the shorter.
func (v *variable) length() int64 { return v.count / v.channels() }

func (v *variable) channels() int64 {
	if len(v.shape) < 2 {
		return 1
	}
	return max(1, min(v.shape[0], v.shape[1]))
}

// A laneReader reads a lane in order.
type laneReader struct {
	*cursor
	stored datatype.Type
	stride int
	offset int // of the lane's number in each stride
	data   []byte
}

func (l lane) open() *laneReader {
	r := &laneReader{cursor: l.element.open(l.at), stored: l.untyped, stride: 1}
	if l.untyped.Width == 0 {
		kind, length, next := r.tag()
		if l.imaginary {
			r.skip(next - r.at)
			kind, length, _ = r.tag()
		}
		if r.stored = numbers(storedTypes, kind); r.err == nil && (length == 0 || length != l.count*int64(r.stored.Width)) {
			r.err = errDamaged
		}
	} else if l.imaginary {
		r.skip(l.count * int64(r.stored.Width))
	}
	if len(l.shape) == 2 && l.shape[0] < l.shape[1] {
		r.stride, r.offset = int(l.channels()), int(l.channel)
	} else {
		r.skip(l.channel * l.length() * int64(r.stored.Width))
	}
	return r
}

// numbers reads up to len(dst), as they are, and returns those that came.
func (r *laneReader) numbers(dst []float64) []float64 {
	if r.err != nil {
		return nil
	}
	width := r.stored.Width
	size := len(dst) * r.stride * width
	if len(r.data) < size {
		r.data = make([]byte, size)
	}
	dst = dst[:r.read(r.data[:size])/(r.stride*width)]
	for i := range dst {
		var bits uint64
		switch b := r.data[(i*r.stride+r.offset)*width:]; width {
		case 1:
			bits = uint64(b[0])
		case 2:
			bits = uint64(r.order.Uint16(b))
		case 4:
			bits = uint64(r.order.Uint32(b))
		default:
			bits = r.order.Uint64(b)
		}
		switch unused := 64 - 8*width; {
		case r.stored.Kind == datatype.Unsigned:
			dst[i] = float64(bits)
		case r.stored.Kind == datatype.Signed:
			dst[i] = float64(int64(bits<<unused) >> unused)
		case unused == 0:
			dst[i] = math.Float64frombits(bits)
		default:
			dst[i] = float64(math.Float32frombits(uint32(bits)))
		}
	}
	return dst
}

// appendNumber stores v in t, little-endian and unscaled.
func appendNumber(dst []byte, t datatype.Type, v float64) []byte {
	bits := math.Float64bits(v)
	if t.Kind != datatype.Float {
		bits = uint64(int64(v))
	} else if t.Width == 4 {
		bits = uint64(math.Float32bits(float32(v)))
	}
	return binary.LittleEndian.AppendUint64(dst, bits)[:len(dst)+t.Width]
}

// stamp takes a number of the lane as a time.
func (l lane) stamp(t float64) series.Stamp {
	if l.class.Kind != datatype.Float {
		return series.Stamp{Time: t, Quantum: 1}
	} else if l.class.Width == 4 {
		return series.Stamp{Time: t, Quantum: math.Abs(t) * 0x1p-23}
	}
	return series.Stamp{Time: t}
}

// head returns the first numbers of the lane, as times.
func (l lane) head() (head []series.Stamp) {
	for _, t := range l.open().numbers(make([]float64, min(l.length(), series.Head))) {
		head = append(head, l.stamp(t))
	}
	return head
}
