package bits

import (
	"fmt"
	"math/bits"

	"github.com/iqbook/iqbook/pkg/internal/guard"
)

// Whitening makes data look random, so that a receiver never meets a long run: it
// inverts each bit where the sequence of a [ShiftRegister] has a 1.
type Whitening struct {
	Name string
	Taps uint64 // as a ShiftRegister's
	Seed uint64 // the first bits of the sequence, the first highest: as many as the register has
	// Bytewise takes each eight bits of the sequence backwards.
	Bytewise bool
	// SelfSynchronising feeds the register from the line, so a wrong Seed spoils only the first bits.
	SelfSynchronising bool
}

// Remove returns the bits without the whitening. Unless it is self-synchronising, that also puts it on.
func (w Whitening) Remove(unpacked []byte) []byte {
	guard.Unpacked(unpacked)
	register, oldest := ShiftRegister{w.Taps, w.Seed}, max(0, bits.Len64(w.Taps)-1)
	plain := make([]byte, (len(unpacked)+7)&^7)
	copy(plain, unpacked)
	for n := range plain {
		if bit := plain[n]; w.SelfSynchronising {
			plain[n] ^= register.Feedback()
			register.Shift(bit)
			continue
		}
		if w.Bytewise {
			n ^= 7
		}
		plain[n] ^= byte(register.State >> oldest & 1)
		register.Next()
	}
	return plain[:len(unpacked)]
}

// Whitenings returns the usual ones, but for those of [BluetoothWhitening].
func Whitenings() []Whitening {
	const pn9 = 1<<8 | 1<<3 // data sheets count from the other end, and write x⁹ + x⁵ + 1
	return []Whitening{
		{Name: "PN9 (TI, IBM)", Taps: pn9, Seed: 0x1ff, Bytewise: true},
		{Name: "PN9 (CCITT, Semtech)", Taps: pn9, Seed: 0x1ff},
		{Name: "PN9 (IEEE 802.15.4g)", Taps: pn9, Seed: 0x01e},
		{Name: "CCSDS", Taps: 1<<7 | 1<<4 | 1<<2 | 1, Seed: 0xff},
		{Name: "G3RUH", Taps: 1<<16 | 1<<11, SelfSynchronising: true},
	}
}

// BluetoothWhitening returns Bluetooth LE's x⁷ + x⁴ + 1 for a channel, from 0 to 39.
func BluetoothWhitening(channel int) Whitening {
	// The standard's register is in Galois's form, and gives out the channel's low bit first.
	seed := bits.Reverse8(byte(channel)&0x3f|0x40) >> 1
	return Whitening{Name: fmt.Sprintf("Bluetooth LE, channel %d", channel), Taps: 1<<6 | 1<<2, Seed: uint64(seed ^ seed>>3 ^ seed>>6)}
}
