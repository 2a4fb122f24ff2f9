package bits

import (
	"math/bits"
	"slices"

	"github.com/iqbook/iqbook/pkg/internal/guard"
)

// Check is a [CRC] as catalogues describe one, or a checksum.
type Check struct {
	Name  string
	Width int // from 1 to 32 bits
	// Polynomial is 0 for the sum of the bytes. With a Width of 8, 1 gives their exclusive or.
	Polynomial uint32
	Start      uint32 // what the register holds at first
	Final      uint32 // the result is inverted where this has a 1
	Reflected  bool   // each byte goes in low bit first, and the register is read backwards
}

// Of returns the check of some bytes, which are unpacked high bit first.
// Only a CRC that is not reflected takes in bits beyond the last whole byte.
func (c Check) Of(unpacked []byte) uint32 {
	guard.Require(c.Width >= 1 && c.Width <= 32, "bits: a check has 1 to 32 bits")
	value := c.Start
	switch {
	case c.Polynomial == 0:
		for _, b := range Pack(unpacked, HighFirst) {
			value += uint32(b)
		}
	case c.Reflected:
		value = bits.Reverse32(CRC(Unpack(Pack(unpacked, HighFirst), LowFirst), c.Width, c.Polynomial, c.Start)) >> (32 - c.Width)
	default:
		value = CRC(unpacked, c.Width, c.Polynomial, c.Start)
	}
	return (value ^ c.Final) & (1<<c.Width - 1)
}

// Checks returns the checks that are usual on the air. Those with a slash have their names in the CRC RevEng catalogue.
func Checks() []Check { return slices.Clone(checks) }

var checks = []Check{
	{"sum of the bytes", 8, 0, 0, 0, false},
	{"negated sum of the bytes", 8, 0, 0xff, 0xff, false},
	{"inverted sum of the bytes", 8, 0, 0, 0xff, false},
	{"XOR of the bytes", 8, 1, 0, 0, false},
	{"CRC-8/SMBUS", 8, 0x07, 0, 0, false},
	{"CRC-8/I-432-1", 8, 0x07, 0, 0x55, false},
	{"CRC-8/ROHC", 8, 0x07, 0xff, 0, true},
	{"CRC-8/MAXIM-DOW", 8, 0x31, 0, 0, true},
	{"CRC-8/NRSC-5", 8, 0x31, 0xff, 0, false},
	{"CRC-8/SAE-J1850", 8, 0x1d, 0xff, 0xff, false},
	{"CRC-8/AUTOSAR", 8, 0x2f, 0xff, 0xff, false},
	{"CRC-8/CDMA2000", 8, 0x9b, 0xff, 0, false},
	{"CRC-8/DVB-S2", 8, 0xd5, 0, 0, false},
	{"CRC-16/IBM-3740", 16, 0x1021, 0xffff, 0, false},
	{"CRC-16/XMODEM", 16, 0x1021, 0, 0, false},
	{"CRC-16/KERMIT", 16, 0x1021, 0, 0, true},
	{"CRC-16/IBM-SDLC", 16, 0x1021, 0xffff, 0xffff, true},
	{"CRC-16/MCRF4XX", 16, 0x1021, 0xffff, 0, true},
	{"CRC-16/GENIBUS", 16, 0x1021, 0xffff, 0xffff, false},
	{"CRC-16/GSM", 16, 0x1021, 0, 0xffff, false},
	{"CRC-16/SPI-FUJITSU", 16, 0x1021, 0x1d0f, 0, false},
	{"CRC-16 of Semtech's radios", 16, 0x1021, 0x1d0f, 0xffff, false},
	{"CRC-16/CMS", 16, 0x8005, 0xffff, 0, false},
	{"CRC-16/UMTS", 16, 0x8005, 0, 0, false},
	{"CRC-16/ARC", 16, 0x8005, 0, 0, true},
	{"CRC-16/MODBUS", 16, 0x8005, 0xffff, 0, true},
	{"CRC-16/USB", 16, 0x8005, 0xffff, 0xffff, true},
	{"CRC-16/MAXIM-DOW", 16, 0x8005, 0, 0xffff, true},
	{"CRC-16/EN-13757", 16, 0x3d65, 0, 0xffff, false},
	{"CRC-16/DNP", 16, 0x3d65, 0, 0xffff, true},
	{"CRC-24/BLE", 24, 0x00065b, 0x555555, 0, true},
	{"CRC-24/OPENPGP", 24, 0x864cfb, 0xb704ce, 0, false},
	{"CRC-24/LTE-A", 24, 0x864cfb, 0, 0, false},
	{"CRC-32/ISO-HDLC", 32, 0x04c11db7, 0xffffffff, 0xffffffff, true},
	{"CRC-32/BZIP2", 32, 0x04c11db7, 0xffffffff, 0xffffffff, false},
	{"CRC-32/MPEG-2", 32, 0x04c11db7, 0xffffffff, 0, false},
	{"CRC-32/CKSUM", 32, 0x04c11db7, 0, 0xffffffff, false},
	{"CRC-32/ISCSI", 32, 0x1edc6f41, 0xffffffff, 0xffffffff, true},
}
