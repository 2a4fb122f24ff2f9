package capture

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"

	"github.com/iqbook/iqbook/internal/base/datatype"
	"github.com/iqbook/iqbook/internal/base/infer"
)

// SDRangel's .sdriq is I/Q after a little-endian header. These are the places of its fields.
const (
	sdriqRate   = 0  // uint32
	sdriqTuning = 4  // uint64, and then the time as another
	sdriqBits   = 20 // uint32: 16, or 24 in the low end of an int32; then a filler
	sdriqCRC    = 28 // CRC-32 of all before it
	sdriqHeader = 32
)

// isSDRIQ goes by the CRC, which is all the signature there is. A damaged header leaves only the name.
func isSDRIQ(c *contents) bool {
	return sdriqIsSound(c.head) || infer.FromName(c.path).Extension == "sdriq"
}

func sdriqIsSound(head []byte) bool {
	return len(head) >= sdriqHeader && crc32.ChecksumIEEE(head[:sdriqCRC]) == binary.LittleEndian.Uint32(head[sdriqCRC:])
}

func readSDRIQ(c *contents) (layout, error) {
	if len(c.head) < sdriqHeader {
		return layout{}, errors.New("is shorter than the header of an SDRangel file; record or download it again")
	}
	le := binary.LittleEndian
	l := layout{container: "SDRangel", channels: 1, check: checkAll, runsOn: true, samples: oneExtent(c.file, sdriqHeader, c.file.Size()-sdriqHeader)}
	var known bool
	l.bits = int(le.Uint32(c.head[sdriqBits:]))
	l.stored = datatype.Type{Kind: datatype.Signed, Complex: true}
	if l.stored.Width, known = map[int]int{16: 2, 24: 4}[l.bits]; !known {
		given, told := c.forced.datatype()
		if !told {
			return layout{}, fmt.Errorf("its SDRangel header is damaged or missing: it gives %d bits a number, not 16 or 24; name the samples' format with --format, such as cs16", l.bits)
		}
		l.stored, l.bits = given, 0
		l.warnings = append(l.warnings, fmt.Sprintf("its SDRangel header is damaged or missing, so its first %d bytes are passed over", sdriqHeader))
		return l, nil
	}
	l.rate = float64(le.Uint32(c.head[sdriqRate:]))
	if center := float64(le.Uint64(c.head[sdriqTuning:])); center != 0 {
		l.center = &center
	}
	if !sdriqIsSound(c.head) {
		l.warnings = append(l.warnings, "its SDRangel header fails its CRC, so the rate and the tuning may be wrong; --rate gives another")
	}
	if stored, unused := l.stored, 8*l.stored.Width-l.bits; unused > 0 {
		l.decode = func(dst []float64, data []byte) int {
			zeroed := stored.Decode(dst, data)
			for i := range dst {
				dst[i] *= float64(int(1) << unused)
			}
			return zeroed
		}
	}
	return l, nil
}
