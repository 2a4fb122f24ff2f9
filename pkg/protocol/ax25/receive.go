package ax25

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/internal/hdlc"
)

const (
	lowestRate, highestRate = 4000, 400_000
	// mostEffort bounds the work on audio that is full of other signals: each
	// method may demodulate so many times its length, the strongest leads first.
	mostEffort = 8
)

var bauds = []float64{1200, 9600}

// Reception is a frame that was heard, and how.
type Reception struct {
	Data       []byte  // without the checksum
	Start, End float64 // seconds into the audio
	Carrier    float64 // hertz, on average
	Baud       float64 // as measured
	Scrambled  bool
}

// Receive returns the frames in a radio's audio, in order, each reception once.
// It finds BPSK of 1,200 or 9,600 baud, scrambled or not, on any carrier. The rate
// is from 4,000 to 400,000 samples a second. It needs several times the audio's
// memory, so give a long recording to [Frames].
//
// A checksum can pass by chance. So a frame must also start with two callsigns,
// or else have four flags about it rather than two.
func Receive(ctx context.Context, audio []float64, rate float64) ([]Reception, error) {
	if err := checkRate(rate); err != nil {
		return nil, err
	}
	r := receiver{audio: audio, rate: rate}
	sightings := make([][]sighting, len(bauds))
	for i, baud := range bauds {
		if rate < 2*baud {
			continue
		}
		var err error
		if sightings[i], err = search(ctx, audio, rate, baud, thorough); err != nil {
			return nil, err
		}
	}
	for _, m := range methods {
		for i, baud := range bauds {
			sightings[i] = slices.DeleteFunc(sightings[i], r.explains)
			effort := mostEffort * max(3, float64(len(audio))/rate)
			for _, l := range leads(sightings[i], baud) {
				if err := ctx.Err(); err != nil {
					return nil, err
				}
				if effort > 0 && len(slices.DeleteFunc(l.sightings, r.explains)) > 0 {
					r.pursue(l, m, baud)
					effort -= l.end - l.start
				}
			}
		}
	}
	slices.SortStableFunc(r.heard, func(a, b Reception) int { return cmp.Compare(a.Start, b.Start) })
	return r.heard, nil
}

func checkRate(rate float64) error {
	if !(rate >= lowestRate && rate <= highestRate) {
		return protocol.RateError(fmt.Sprintf("this receiver takes audio of %d to %d samples a second, not %.0f", lowestRate, highestRate, rate))
	}
	return nil
}

type receiver struct {
	audio     []float64
	rate      float64
	heard     []Reception
	explained []Reception // with no Data: unbroken stretches of flags and good frames
}

// explains says whether a sighting belongs to a signal that has been read. That
// includes the lesser lines to each side of its carrier.
func (r *receiver) explains(s sighting) bool {
	return slices.ContainsFunc(r.explained, func(e Reception) bool {
		// A glance sees past the ends of a burst. But a frame that is not scrambled
		// may go unsighted, so there the ends of its flags must speak for it.
		beyond := -longGlance / 4 / e.Baud
		if e.Scrambled {
			beyond = longGlance / 2 / e.Baud
		}
		return s.time > e.Start-beyond && s.time < e.End+beyond && math.Abs(s.carrier-e.Carrier) < 1.25*e.Baud
	})
}

// pursue demodulates a lead in one way, and keeps the frames that are new.
func (r *receiver) pursue(l lead, m method, baud float64) {
	first, last := max(0, int(l.start*r.rate)), min(len(r.audio), int(l.end*r.rate))
	d := m.demodulate(r.audio[first:last], r.rate, l.carrier, baud)
	for _, reading := range d.readings {
		for i, stream := range [][]byte{reading, Descramble(reading)} {
			place := func(start, end int) Reception {
				from, to := float64(first)/r.rate+d.times[start], float64(first)/r.rate+d.times[end]
				return Reception{Start: from, End: to, Carrier: dsp.Mean(d.carriers[start:end]), Baud: float64(end-start) / (to - from), Scrambled: i == 1}
			}
			flags := hdlc.FindFlags(stream)
			frames := slices.DeleteFunc(hdlc.Between(stream, flags, shortestFrame), unbelievable)
			for _, f := range frames {
				reception := place(f.Start, f.End)
				if reception.Data = f.Data; !slices.ContainsFunc(r.heard, reception.clashes) {
					r.heard = append(r.heard, reception)
				}
			}
			for _, run := range unbroken(flags, frames) {
				r.explained = append(r.explained, place(run[0], run[1]))
			}
		}
	}
}

func unbelievable(f hdlc.Frame) bool {
	_, err := Parse(f.Data)
	return err != nil && f.Escort < 4
}

// clashes is true of two readings of one transmission, which share their time and
// either their bytes or their band.
func (a Reception) clashes(b Reception) bool {
	shared := min(a.End, b.End) - max(a.Start, b.Start)
	return shared > min(a.End-a.Start, b.End-b.Start)/2 &&
		(bytes.Equal(a.Data, b.Data) || math.Abs(a.Carrier-b.Carrier) < min(a.Baud, b.Baud)/2)
}

// unbroken returns the first and last bit of each long run of flags and frames.
func unbroken(flags []int, frames []hdlc.Frame) (runs [][2]int) {
	first := 0
	for i := 1; i <= len(flags); i++ {
		switch {
		case i < len(flags) && flags[i]-flags[i-1] <= len(flag):
		case i < len(flags) && len(frames) > 0 && frames[0].End == flags[i]:
			frames = frames[1:]
		default:
			if flags[i-1]-flags[first] > longGlance/2 {
				runs = append(runs, [2]int{flags[first], flags[i-1]})
			}
			first = i
		}
	}
	return runs
}
