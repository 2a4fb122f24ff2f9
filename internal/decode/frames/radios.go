package frames

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/chain"
)

// Every guess has a chance, and costs the logarithm of that. The chances are judgements, but those of
// rivals add up to no more than 1, so that random bits show n bits of evidence less than once in 2ⁿ searches.

const (
	longestSync           = 64 // bits
	byteBits, widestCheck = 8, 32
)

// radio is a family of transmitters: a whitening, and what usually goes with it.
type radio struct {
	chance        float64
	whitening     bits.Whitening             // none if it has no Taps
	syncs         [longestSync/8 + 1]float64 // the chance of each size in bytes; 0 if the check covers the word
	layouts       []layout
	checks        []check
	clear         int  // bytes at the start that are neither whitened nor checked
	odd           int  // bits beyond a whole number of bytes
	needsPreamble bool // it is not sought in rows that have none

	sequence, mask []byte // the whitening's, unpacked and packed
}

func (r *radio) whitens() bool { return r.whitening.Taps != 0 }

// layout is a length field.
type layout struct {
	at, width int  // in bits
	from      int  // the bit from which it counts
	withCheck bool // it counts the check too
	highFirst bool // whatever the order of the other bytes
	chance    float64
}

func (l layout) step(order bits.Order, checkWidth int) chain.Length {
	step := chain.Length{At: l.at, Width: l.width, Order: order, Extra: l.from}
	if l.highFirst {
		step.Order = bits.HighFirst
	}
	if !l.withCheck {
		step.Extra += checkWidth
	}
	return step
}

type checkStep = chain.Check

// check is a guess at a check, and at how it is sent.
type check struct {
	checkStep
	cost float64
	// open says that its Start is to be worked out from a frame. stated is the bits
	// that it takes to write down that, and a polynomial that was worked out too.
	open   bool
	stated float64
	table  *[256]uint32
}

// sendings returns the ways to send a check, which share its chance.
func sendings(c bits.Check, chance float64) (ways []check) {
	// By order, and then with the check's high or low byte first. Hardware sends a register as it shifts out.
	shares := [2][2]float64{{0.75, 0.12}, {0.06, 0.07}}
	if c.Reflected {
		shares = [2][2]float64{{0.2, 0.3}, {0.05, 0.45}}
	}
	table := tableOf(c)
	for order, share := range shares {
		way := check{checkStep: chain.Check{Check: c, Order: bits.Order(order)}, table: table}
		if c.Width > byteBits {
			way.LittleEndian, way.cost = true, -math.Log2(chance*share[1])
			ways, share[1] = append(ways, way), 0
		}
		way.LittleEndian, way.cost = false, -math.Log2(chance*(share[0]+share[1]))
		ways = append(ways, way)
	}
	return ways
}

// unnamed is a CRC that the catalogue lacks.
func unnamed(width int, polynomial, start uint32) bits.Check {
	return bits.Check{Name: fmt.Sprintf("CRC-%d", width), Width: width, Polynomial: polynomial, Start: start}
}

func ones(width int) uint32 { return 1<<width - 1 }

// favourites are so many times likelier than other checks.
var favourites = map[string]float64{
	"CRC-16/IBM-3740": 14, "CRC-16/XMODEM": 8, "CRC-16/CMS": 6, "CRC-16/KERMIT": 6, "CRC-16/IBM-SDLC": 6, "CRC-16/MODBUS": 6, "CRC-16/ARC": 5,
	"CRC-16 of Semtech's radios": 4, "CRC-8/SMBUS": 4, "sum of the bytes": 4, "XOR of the bytes": 4,
}

// ownShare is the chance that a radio has a check of its own data sheet's.
const ownShare = 0.6

// checksOf returns a radio's own checks and all the others.
func checksOf(others []bits.Check, own ...string) (checks []check) {
	total := 0.0
	for _, c := range others {
		total += max(1, favourites[c.Name])
	}
	for _, c := range others {
		chance := max(1, favourites[c.Name]) / total
		if len(own) > 0 {
			chance *= 1 - ownShare
		}
		if slices.Contains(own, c.Name) {
			chance += ownShare / float64(len(own))
		}
		checks = append(checks, sendings(c, chance)...)
	}
	return checks
}

// usualChecks are the catalogue's, and its shortest polynomials from zeros and from ones, as sensors have them.
func usualChecks() []bits.Check {
	all := bits.Checks()
	for _, c := range all {
		for _, start := range []uint32{0, ones(c.Width)} {
			plain := unnamed(c.Width, c.Polynomial, start)
			if c.Width == byteBits && c.Polynomial > 1 && !slices.ContainsFunc(all, func(known bits.Check) bool { return sameCheck(known, plain) }) {
				all = append(all, plain)
			}
		}
	}
	return all
}

func sameCheck(a, b bits.Check) bool {
	a.Name = b.Name
	return a == b
}

var radios = sync.OnceValue(func() []*radio {
	usual, whitenings := usualChecks(), bits.Whitenings()
	family := func(chance float64, w bits.Whitening, own ...string) *radio {
		return &radio{chance: chance, whitening: w, checks: checksOf(usual, own...),
			syncs: [...]float64{0.1, 0.1, 0.37, 0.07, 0.27, 0.04, 0.02, 0.01, 0.02},
			layouts: []layout{
				{0, 8, 8, false, false, 0.55}, {0, 8, 8, true, false, 0.1}, {0, 8, 0, false, false, 0.05}, {0, 8, 0, true, false, 0.05},
				{8, 8, 16, false, false, 0.08}, {16, 8, 24, false, false, 0.06}, {24, 8, 32, false, false, 0.03}, {32, 8, 40, false, false, 0.04},
				{0, 16, 16, false, false, 0.04},
			}}
	}
	sun := family(0.02, whitenings[2], "CRC-16/KERMIT", "CRC-32/ISO-HDLC")
	sun.clear, sun.layouts = 2, []layout{{5, 11, 16, true, true, 1}}
	bare := family(0.02, whitenings[2])
	// Nordic's nRF24 checks its address too. After that come 6 bits of length, and 3 more.
	shockBurst := &radio{chance: 0.06, odd: 1, needsPreamble: true, syncs: [longestSync/8 + 1]float64{1},
		layouts: []layout{{40, 6, 49, false, true, 0.7}, {32, 6, 41, false, true, 0.1}, {24, 6, 33, false, true, 0.2}}}
	for _, c := range []bits.Check{usual[slices.IndexFunc(usual, func(c bits.Check) bool { return c.Name == "CRC-16/IBM-3740" })], unnamed(8, 0x07, 0xff)} {
		shockBurst.checks = append(shockBurst.checks, check{checkStep: chain.Check{Check: c}, cost: 1, table: tableOf(c)})
	}
	all := []*radio{
		family(0.5, bits.Whitening{}), shockBurst, family(0.15, whitenings[0], "CRC-16/CMS"),
		family(0.08, whitenings[1], "CRC-16 of Semtech's radios", "CRC-16/IBM-3740"), sun, bare, family(0.03, whitenings[3]), family(0.02, whitenings[4]),
	}
	all = append(all, bluetooth(0.12)...)
	for _, r := range all {
		r.sequence = append(make([]byte, 8*r.clear), r.whitening.Remove(make([]byte, 8*mostBytes))...)
		r.mask = bits.Pack(r.sequence, bits.HighFirst)
	}
	return all
})

// bluetooth returns a radio for each channel. Nordic's chips send the same frames with other addresses and start values.
func bluetooth(chance float64) (channels []*radio) {
	const count, firstAdvertising = 40, 37
	var checks []check
	for i, start := range []uint32{0x555555, 0xffffff, 0x00ffff, 0, 0} {
		c := bits.Check{Name: "CRC-24/BLE", Width: 24, Polynomial: 0x00065b, Start: start, Reflected: true}
		if i > 0 {
			c.Name = "CRC-24 of Bluetooth LE"
		}
		checks = append(checks, check{checkStep: chain.Check{Check: c, Order: bits.LowFirst, LittleEndian: true}, cost: nth(i, 1, 3), table: tableOf(c)})
	}
	// Each connection draws its own start value.
	connection := &checks[len(checks)-1]
	connection.open, connection.stated = true, float64(connection.Check.Width)
	for channel := range count {
		r := &radio{chance: chance / 2 / firstAdvertising, whitening: bits.BluetoothWhitening(channel), checks: checks, needsPreamble: true,
			syncs: [longestSync/8 + 1]float64{3: 0.1, 4: 0.7, 5: 0.2}, layouts: []layout{{8, 8, 16, false, false, 0.8}, {0, 8, 8, false, false, 0.2}}}
		if channel >= firstAdvertising {
			r.chance = chance / 2 / (count - firstAdvertising)
		}
		channels = append(channels, r)
	}
	return channels
}
