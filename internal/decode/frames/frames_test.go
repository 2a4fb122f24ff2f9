package frames

import (
	"encoding/binary"
	"encoding/hex"
	"flag"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/decode/meaning"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/modem"
)

var trials = flag.Int("trials", 200, "how many sets of random frames to search")

// The transmitters here follow the data sheets, and share no code with the receiver.

func crc(unpacked []byte, width int, polynomial, register uint64) (sent []byte) {
	for _, bit := range unpacked {
		register = register<<1 ^ polynomial*(register>>(width-1)&1^uint64(bit))
	}
	for n := range width {
		sent = append(sent, byte(register>>(width-1-n)&1))
	}
	return slices.Concat(unpacked, sent)
}

// pn9 whitens as TI's note DN509 does, or with each byte of the key backwards, as Semtech's radios do.
func pn9(unpacked []byte, order bits.Order) (white []byte) {
	for key := 0x1ff; len(white) < len(unpacked); {
		for _, bit := range bits.Unpack([]byte{byte(key)}, order) {
			white, key = append(white, unpacked[len(white)]^bit), key>>1|(key^key>>5)&1<<8
		}
	}
	return white
}

func bluetoothPacket(address uint32, channel int, start uint64, pdu string) []byte {
	sent := bits.Unpack(binary.LittleEndian.AppendUint32([]byte{0xaa >> (address & 1)}, address), bits.LowFirst)
	register := channel | 0x40
	for _, bit := range crc(bits.Unpack([]byte(pdu), bits.LowFirst), 24, 0x65b, start) {
		sent, register = append(sent, bit^byte(register&1)), register>>1^0x44*(register&1)
	}
	return sent
}

func high(text string) []byte    { return bits.Unpack([]byte(text), bits.HighFirst) }
func counted(text string) []byte { return high(string([]byte{byte(len(text))}) + text) }
func after(sync string, frame []byte) []byte {
	return slices.Concat(fromHex("aaaaaaaa"+sync), frame)
}

func noise(r *rand.Rand, count int) (unpacked []byte) {
	for range count {
		unpacked = append(unpacked, byte(r.IntN(2)))
	}
	return unpacked
}

func each(count int, frame func(n int) []byte) (rows [][]byte) {
	for n := range count {
		rows = append(rows, frame(n))
	}
	return rows
}

// read searches from symbols, as decode does.
func read(t testing.TB, rows [][]byte) (best *chain.Chain, findings string) {
	in := chain.Data{Kind: chain.KindSymbols, Points: modem.Constellation{-1, 1}}
	for _, row := range rows {
		in.Symbols = append(in.Symbols, in.Points.Map(row))
	}
	root, _ := chain.Search{Rounds: [][]chain.Proposer{{meaning.Plain{}}, {meaning.Messages{}, Proposer{}}}}.Run(t.Context(), in)
	best = root.Best()
	for _, link := range best.Links() {
		for _, f := range link.Findings {
			findings += fmt.Sprintf("%s: %s\n", f.What, f.Value)
		}
	}
	if again, err := chain.Run(t.Context(), best.Before.Data, best.Steps...); err != nil || !reflect.DeepEqual(again, best.Data) {
		t.Errorf("the steps do not give the offer's data: %v", err)
	}
	return best, findings
}

func propose(t testing.TB, rows [][]byte) []chain.Offer {
	return Proposer{}.Propose(t.Context(), &chain.Chain{Offer: chain.Offer{Data: chain.Data{Kind: chain.KindBits, Bits: rows}}})
}

func TestFramesFromDataSheetsAreRead(t *testing.T) {
	const text, advert = "flag{nobody_wrote_this_down}", "\x42\x1b\x01\x92\x03\xd4\x05\xc6\x02\x01\x06\x11\x09Kitchen scales 2"
	r := rand.New(rand.NewPCG(1, 2))
	reading := func(n int) []byte { return slices.Concat(high("\x9c\x57"), high(string(rune(n))), noise(r, 24)) }
	for name, c := range map[string]struct {
		rows         [][]byte
		text, packet string
		findings     []string
	}{
		"CC1101": {[][]byte{after("d391d391", pn9(crc(counted(text), 16, 0x8005, 0xffff), bits.HighFirst))}, text, "1c666c",
			[]string{"sync word: d391d391", "PN9 (TI", "CRC-16/CMS", "field of 8 bits"}},
		"CC1101 with its own sync word": {[][]byte{after("7a0e", pn9(crc(counted("\x01\xf3\x88\x00\x9d"), 16, 0x8005, 0xffff), bits.HighFirst))}, "", "0501f388009d",
			[]string{"sync word: 7a0e", "PN9 (TI", "CRC-16/CMS"}},
		"RFM69": {each(2, func(int) []byte {
			frame := crc(counted(text), 16, 0x1021, 0x1d0f)
			return after("2dd4", pn9(slices.Concat(frame[:len(frame)-16], flipped(frame[len(frame)-16:], 1)), bits.LowFirst))
		}), text, "1c666c", []string{"sync word: 2dd4", "PN9 (CCITT", "Semtech's radios", "all stay"}},
		"nRF24": {[][]byte{append(fromHex("aa"), crc(slices.Concat(fromHex("c2b7039e51"), []byte{0, 0, 0, 1, 0, 0, 0, 1, 0}, fromHex("0bad00f1")), 16, 0x1021, 0xffff)...)},
			"", "c2b7039e5111000bad00f1", []string{"CRC-16/IBM-3740", "field of 6 bits"}},
		"advertising": {[][]byte{bluetoothPacket(0x8e89bed6, 38, 0x555555, advert)}, "Kitchen scales 2", hex.EncodeToString([]byte(advert)),
			[]string{"sync word: d6be898e", "channel 38", "CRC-24/BLE"}},
		"a connection": {each(3, func(n int) []byte {
			return bluetoothPacket(0x50654a2c, 11, 0x3b19c7, string([]byte{2, byte(4 + n)})+string(bits.Pack(noise(r, 32+8*n), 0)))
		}), "", "0204", []string{"channel 11", "from 0x3b19c7"}},
		"whitened text alone": {[][]byte{after("1b5e", pn9(high(text), bits.HighFirst))}, text, "", []string{"PN9 (TI"}},
		"plain text":          {[][]byte{after("1b5e", crc(high(text), 16, 0x1021, 0))}, text, "666c", []string{"CRC-16/XMODEM"}},
		"text in pieces, in one row": {[][]byte{slices.Concat(each(3, func(n int) []byte {
			piece := []byte([]string{"the quick brown ", "fox jumps over ", "the lazy dog"}[n])
			return append(after("2dd4", high(string(binary.LittleEndian.AppendUint32(append([]byte{byte(len(piece))}, piece...), crc32.ChecksumIEEE(piece))))), noise(r, 21)...)
		})...)}, "the quick brown fox jumps over the lazy dog", "10746865", []string{"CRC-32/ISO-HDLC"}},
		"pieces with no length field": {each(3, func(n int) []byte {
			piece := high([]string{"the quick brown ", "fox jumps over ", "the lazy dog"}[n])
			return slices.Concat(after("1b5e", pn9(crc(piece, 16, 0x1021, 0xffff), bits.LowFirst)), noise(r, n))
		}), "the quick brown fox jumps over the lazy dog", "746865", []string{"CRC-16/IBM-3740", "that of each burst"}},
		"an unknown polynomial": {each(6, func(n int) []byte { return after("2dd4", crc(reading(n), 16, 0x2f15, 0xbeef)) }), "", "9c5700",
			[]string{"polynomial 0x2f15, from 0xbeef", "fields: 9c 57 0+ ?? ?? ??"}},
		"a sensor's CRC": {each(5, func(n int) []byte { return crc(reading(n), 8, 0x31, 0) }), "", "9c5700", []string{"polynomial 0x31, from 0x00"}},
		"a sum": {each(5, func(n int) []byte {
			frame, sum := reading(n), byte(0)
			for _, b := range bits.Pack(frame, bits.HighFirst) {
				sum += b
			}
			return append(frame, bits.Unpack([]byte{sum}, bits.HighFirst)...)
		}), "", "9c5700", []string{"check: sum of the bytes\n"}},
		"no check": {each(6, func(n int) []byte { return after("2dd4", reading(n)) }), "", "", []string{"preamble: 3", "sync word: 2dd4", "fields: 9c 57 0+ ?? ?? ??"}},
	} {
		for flip := range byte(2) {
			rows := each(len(c.rows), func(n int) []byte {
				if strings.HasPrefix(name, "a s") { // a pulse code's rows have no noise at their ends
					return flipped(c.rows[n], flip)
				}
				return flipped(slices.Concat(noise(r, 3*int(flip)), c.rows[n], noise(r, 2*int(flip))), flip)
			})
			best, findings := read(t, rows)
			packets := best.Data.Packets
			if string(best.Data.Message) != c.text || best.Claims().Checked != (c.packet != "") || c.packet != "" && (len(packets) < len(rows) || !strings.HasPrefix(packets[0].Hex, c.packet)) ||
				slices.ContainsFunc(c.findings, func(want string) bool { return !strings.Contains(findings, want) }) {
				t.Errorf("%s, flipped by %d: got %q, %v and\n%s", name, flip, best.Data.Message, packets, findings)
			}
		}
	}
}

func TestWhatProvesNothingIsNotBelieved(t *testing.T) {
	for name, rows := range map[string][][]byte{
		"zeros":      each(5, func(n int) []byte { return after("2dd4", make([]byte, 64+8*n)) }),
		"a preamble": each(5, func(n int) []byte { return slices.Repeat([]byte{1, 0}, 40+4*n) }),
		"pulses read as NRZ": each(16, func(n int) (row []byte) {
			for _, bit := range high(string([]byte{0x7c, 0x57, byte(37 * n)})) {
				row = append(row, 1, bit, bit, 0)
			}
			return slices.Concat(make([]byte, n%3), row, []byte{1}, make([]byte, 9))
		}),
		"one edge":           {fromHex("0000ffffffff")},
		"a lone 8-bit check": each(9, func(int) []byte { return after("2dd4", crc(counted("\x91\x02\xe7\x18"), 8, 0x07, 0)) }),
	} {
		if best, findings := read(t, rows); best.Claims().Checked {
			t.Errorf("%s: got\n%s", name, findings)
		}
	}
}

func TestRandomFramesHaveNoCheck(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for trial := range *trials {
		size, sync, shared := 8*(4+r.IntN(30)), []string{"d391d391", "2dd4", "1b5e"}[r.IntN(3)], noise(r, 8*r.IntN(4))
		rows := each(1+r.IntN(6), func(int) []byte {
			if frame := slices.Concat(shared, noise(r, size)); trial%2 == 0 {
				return frame
			}
			return after(sync, slices.Concat(shared, noise(r, size)))
		})
		if offers := propose(t, rows); len(offers) > 0 && offers[0].Steps != nil {
			t.Errorf("trial %d: got %+v", trial, offers[0].Findings)
		}
	}
}

func TestRunsPatternsAndDamagedCopiesHaveNoCheck(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for trial := range *trials {
		size, rarity, pattern := 8*(4+r.IntN(20)), 4<<r.IntN(4), noise(r, []int{1, 1, 2, 8, 200}[r.IntN(5)])
		rows := each(1+r.IntN(12), func(int) (row []byte) {
			for n, level := 0, byte(0); n < size; n++ {
				slip := byte(1 - min(1, r.IntN(rarity)))
				if level ^= slip; trial%2 == 0 {
					slip = level
				}
				row = append(row, pattern[n%len(pattern)]^slip)
			}
			return row
		})
		if offers := propose(t, rows); len(offers) > 0 && offers[0].Claim.Checked {
			t.Errorf("trial %d, pattern of %d, one in %d: got %+v", trial, len(pattern), rarity, offers[0].Findings)
		}
	}
}

func BenchmarkSearch(b *testing.B) {
	r := rand.New(rand.NewPCG(5, 6))
	for name, rows := range map[string][][]byte{
		"one frame":      {after("1b5e", noise(r, 300))},
		"ten frames":     each(10, func(int) []byte { return after("1b5e", noise(r, 300)) }),
		"long frames":    each(400, func(int) []byte { return after("1b5e", noise(r, 2400)) }),
		"a million bits": {noise(r, 1e6)},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				propose(b, rows)
			}
		})
	}
}

func FuzzPropose(f *testing.F) {
	f.Add([]byte("\xaa\xaa\xd3\x91\x00\xff\x01"), uint8(56))
	f.Add([]byte("\x55\x55\x55\x2d\xd4\x01\x02\x55\x55\x55\x2d\xd4\x03\x04\x55\x55\x55\x2d\xd4\x05"), uint8(55))
	f.Add([]byte("\x55\x00\x55\x00"), uint8(0))
	f.Fuzz(func(t *testing.T, data []byte, size uint8) {
		propose(t, slices.Collect(slices.Chunk(bits.Unpack(data, bits.HighFirst), 1+int(size))))
	})
}
