package frames

import (
	"bytes"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/bits"
)

const (
	shortestRun = 7  // of 1010…: the shortest preamble is a byte, and its first bit may be lost
	sureRun     = 16 // one so long, at the start of a burst, is seldom chance
	keyBits     = 8  // after the preamble, that all frames share: no sync word is shorter
	silence     = 8  // zeros that a frame may have lost at the end of a burst
	mostBytes   = 300
	mostFrames  = 16 // different ones that are weighed; more add nothing to a proof
	mostRuns    = 1 << 14
	mostGroups  = 2 // a pattern in the data may outdo a short preamble
)

// frame is some bits, from a little before the end of a preamble to a little after their own end.
type frame struct {
	bits []byte // at most mostBytes
	end  int    // where the burst ends, or the next preamble starts
}

// group is frames that start alike, all the same way up.
type group struct {
	frames   []frame // in the order of their coming
	distinct []frame // the commonest first
	run      int     // the preamble's bits, with any of the sync word that go on alternating; 0 if there is none
	cost     float64 // of choosing the group, in bits
	sure     bool    // chance would not give such a preamble
}

// anchor is where the alternation ends among a frame's bits.
func (g group) anchor() int { return min(g.run, shortestRun) }

// run is a stretch of 1010… in a row.
type run struct {
	row, first, end int
	gain            float64 // the bits that it and a known sync word save, less those of its place
}

// groupsOf returns the likeliest ways to find frames in some rows. The last has a sure preamble, or else is the rows themselves.
func groupsOf(rows [][]byte) (groups []group) {
	var alike [1 << keyBits][]run
	var scores [1 << keyBits]float64
	for _, r := range runsOf(rows) {
		row := rows[r.row]
		key := bits.Pack(flipped(row[r.end:][:keyBits], row[r.end-1]), bits.HighFirst)[0]
		alike[key], scores[key] = append(alike[key], r), scores[key]+r.gain+keyBits-1
	}
	keys := list.Range(0, len(alike))
	list.Rank(keys, func(key int) float64 { return scores[key] })
	for rank, key := range keys[:mostGroups] {
		if scores[key] < keyBits-1 {
			break
		}
		g := gather(rows, alike[key])
		if g.cost = 2 * float64(rank); rank == 0 && g.sure {
			return []group{g}
		}
		g.cost++
		groups = append(groups, g)
	}
	whole := group{cost: min(1, float64(len(groups)))}
	for _, row := range rows {
		whole.frames = append(whole.frames, frameAt(row, 0, len(row), 0))
	}
	return append(groups, whole.ranked())
}

func runsOf(rows [][]byte) (runs []run) {
	for n, row := range rows {
		first := 0
		for end := 1; end+keyBits <= len(row) && len(runs) < mostRuns; end++ {
			if row[end] != row[end-1] {
				continue
			}
			if end-first >= shortestRun {
				word, _, _ := knownAt(row[end-shortestRun:])
				gain := float64(end-first+len(word.bits)-1) - math.Log2(float64(first+2))
				// Less than this would not repay its place even as one of many.
				if gain+keyBits-1 > 0 {
					runs = append(runs, run{n, first, end, gain})
				}
			}
			first = end
		}
	}
	return runs
}

func gather(rows [][]byte, runs []run) group {
	best := list.Best(runs, func(r run) float64 { return r.gain })
	runs = slices.DeleteFunc(runs, func(r run) bool { return r.end-r.first < min(sureRun, (best.end-best.first)/2) })
	g := group{sure: best.gain >= sureRun-2}
	g.run, _ = list.Commonest(list.Map(runs, func(r run) int { return r.end - r.first }))
	for n, r := range runs {
		row := rows[r.row]
		end := len(row)
		if n+1 < len(runs) && runs[n+1].row == r.row {
			end = runs[n+1].first
		}
		g.frames = append(g.frames, frameAt(row, r.end-shortestRun, end, row[r.end-1]^rows[best.row][best.end-1]))
	}
	return g.ranked()
}

func frameAt(row []byte, first, end int, flip byte) frame {
	padded := make([]byte, min(end+silence-first, 8*mostBytes))
	copy(padded, row[first:])
	return frame{flipped(padded, flip), end - first}
}

// ranked fills in the distinct frames. Scraps, such as a lone pulse, come last.
func (g group) ranked() group {
	copies := map[string]int{}
	for _, f := range g.frames {
		if copies[string(f.bits)]++; copies[string(f.bits)] == 1 && f.end >= g.anchor()+byteBits*fewestBytes {
			g.distinct = append(g.distinct, f)
		}
	}
	list.Rank(g.distinct, func(f frame) int { return copies[string(f.bits)] })
	g.distinct = g.distinct[:min(len(g.distinct), mostFrames)]
	return g
}

// shared returns how many of its first bits most frames have in common with f.
func (g group) shared(f frame) int {
	lengths := list.Map(g.distinct, func(other frame) (n int) {
		for n < min(len(f.bits), len(other.bits)) && f.bits[n] == other.bits[n] {
			n++
		}
		return n
	})
	slices.Sort(lengths)
	return lengths[len(lengths)/4]
}

func flipped(unpacked []byte, flip byte) []byte {
	return list.Map(unpacked, func(bit byte) byte { return bit ^ flip })
}

// syncWord is one that a data sheet or a standard gives.
type syncWord struct {
	bits []byte // as they are sent
	of   string
}

// syncWords has a longer word before any that it starts with.
var syncWords = []syncWord{
	{fromHex("d391d391"), "TI's CC1101"}, {fromHex("d391"), "TI's CC1101"}, {fromHex("930b51de"), "TI's CC1200"},
	{fromHex("2dd4"), "HopeRF's and Silicon Labs' radios"}, {fromHex("c194c1"), "LoRaWAN's FSK"},
	{fromHex("6b7d9171"), "Bluetooth LE's advertising"}, {fromHex("e7e7e7e7e7"), "Nordic's nRF24"},
	{fromHex("904e"), "IEEE 802.15.4g"}, {fromHex("1acffc1d"), "CCSDS"}, {fromHex("543d"), "Wireless M-Bus"},
}

func fromHex(text string) []byte {
	unpacked, _ := bits.FromHex(text) // the callers' are constants
	return unpacked
}

// knownAt looks for a usual sync word that starts within the first shortestRun bits, or just after.
func knownAt(unpacked []byte) (word syncWord, at int, flip byte) {
	ways := [2][]byte{unpacked, flipped(unpacked[:min(len(unpacked), shortestRun+longestSync)], 1)}
	for _, word := range syncWords {
		for flip, way := range ways {
			if at := bytes.Index(way[:min(len(way), shortestRun+len(word.bits))], word.bits); at >= 0 {
				return word, at, byte(flip)
			}
		}
	}
	return syncWord{}, 0, 0
}

// cut is a guess at where the frames of a group start, after their sync word, and which way up they are.
type cut struct {
	word, start int // among a frame's bits
	flip        byte
	known       string // whose sync word it is, if that is what gives the start
	cost        float64
}

// The chances of a cut. With a usual sync word, the rest goes to the cuts that ignore it.
const (
	afterKnown, withKnown, byteAfterKnown = 0.6, 0.15, 0.1
	upright                               = 0.6
	// With no preamble, a frame most likely starts with its row. Otherwise it starts within the next two bytes.
	atRowStart, latestStart = 0.5, 16
)

// cuts returns the guesses for a radio, whose costs include its own.
func (g group) cuts(r *radio) (cuts []cut) {
	add := func(c cut, chance float64) {
		if c.cost = g.cost - math.Log2(r.chance*chance); chance > 0 {
			cuts = append(cuts, c)
		}
	}
	eitherWay := func(word, start int, chance float64) {
		add(cut{word: word, start: start}, chance*upright)
		add(cut{word: word, start: start, flip: 1}, chance*(1-upright))
	}
	if g.run == 0 {
		for start := 0; start <= latestStart && !r.needsPreamble; start++ {
			eitherWay(start, start, nth(start, atRowStart, (1-atRowStart)/latestStart))
		}
		return cuts
	}
	rest := 1.0
	if word, at, flip := knownAt(g.distinct[0].bits); word.of != "" {
		for i, size := range []int{len(word.bits), 0, len(word.bits) + byteBits} {
			chance := nth(i, afterKnown, withKnown, byteAfterKnown)
			if rest -= chance; r.syncs[size/byteBits] > 0 {
				add(cut{word: at, start: at + size, flip: flip, known: word.of}, chance)
			}
		}
	}
	for taken := range shortestRun + 1 {
		// Each bit of the sync word goes on alternating half of the time, and a preamble that was all heard is whole bytes.
		chance := math.Ldexp(1, -taken-2)
		if (g.run-taken)%8 == 0 {
			chance += 0.5
		}
		for size, share := range r.syncs {
			eitherWay(shortestRun-taken, shortestRun-taken+8*size, rest*chance*share)
		}
	}
	return cuts
}

// nth returns choice n, or the last if there are too few.
func nth(n int, choices ...float64) float64 { return choices[min(n, len(choices)-1)] }
