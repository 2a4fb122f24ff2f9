package bits

import (
	mathbits "math/bits"
	"testing"
)

// The values are the published checks of "123456789".
func TestCRCGivesTheCataloguedChecks(t *testing.T) {
	high, low := Unpack([]byte("123456789"), HighFirst), Unpack([]byte("123456789"), LowFirst)
	for name, c := range map[string]struct{ got, want uint32 }{
		"CRC-8/SMBUS":   {CRC(high, 8, 0x07, 0), 0xf4},
		"CRC-16/XMODEM": {CRC(high, 16, 0x1021, 0), 0x31c3},
		"CRC-16/X-25":   {^mathbits.Reverse32(CRC(low, 16, 0x1021, 0xffff)) >> 16, 0x906e},
		"CRC-32":        {^mathbits.Reverse32(CRC(low, 32, 0x04c11db7, 0xffffffff)), 0xcbf43926},
	} {
		if c.got != c.want {
			t.Errorf("%s: got %#x, want %#x", name, c.got, c.want)
		}
	}
}
