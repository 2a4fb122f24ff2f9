package ax25

import (
	"bytes"
	"context"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/internal/guard"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/internal/hdlc"
)

// BPSK is the [protocol.Deframer] for AX.25 as satellites send it, in the audio of a single-sideband receiver.
type BPSK struct{}

// Suits is true of audio at a rate that [Frames] takes, unless it is white noise.
func (BPSK) Suits(s protocol.Sight) bool { return s.Audio && s.Width > 0 && checkRate(s.Rate) == nil }

// Frames is the function of that name, but gives up on a window whose strongest signals hold no HDLC flags.
func (BPSK) Frames(ctx context.Context, x protocol.Source, rate float64) ([]protocol.Frame, error) {
	return framesBy(ctx, x, rate, func(ctx context.Context, audio []float64, rate float64) ([]Reception, error) {
		for _, baud := range bauds {
			if rate >= 2*baud && hearsHDLC(ctx, audio, rate, baud) {
				return Receive(ctx, audio, rate)
			}
		}
		return nil, ctx.Err()
	})
}

const (
	// triedReach is in symbols to each side of a sighting. It gets from the middle of most frames to their flags.
	triedReach = 2400
	// tellingFlags in a row come by chance once in some millions of bits.
	tellingFlags = 3
)

// tries are few, but get past a whistle or two, within the signal's band or beside it.
var tries = []struct{ lead, method int }{{0, 0}, {0, 3}, {1, 0}, {1, 3}, {2, 0}}

// hearsHDLC is a quick look for a run of flags, or a frame, in the strongest signs of BPSK.
func hearsHDLC(ctx context.Context, audio []float64, rate, baud float64) bool {
	sightings, _ := search(ctx, audio, rate, baud, hasty) // none if ctx has ended
	all := leads(sightings, baud)
	for _, try := range tries {
		if try.lead >= len(all) {
			break
		}
		l := all[try.lead]
		start, end := max(0, l.start, l.sightings[0].time-triedReach/baud), min(l.end, l.sightings[0].time+triedReach/baud)
		for _, reading := range methods[try.method].demodulate(audio[int(start*rate):min(len(audio), int(end*rate))], rate, l.carrier, baud).readings {
			for _, stream := range [][]byte{reading, Descramble(reading)} {
				if bytes.Contains(stream, Flags(tellingFlags)) || len(Deframe(stream)) > 0 {
					return true
				}
			}
		}
	}
	return false
}

// Deframe takes NRZI, scrambled or not, so it serves every modulation and baud.
func (BPSK) Deframe(unpacked []byte) (frames []protocol.Frame) {
	guard.Unpacked(unpacked)
	plain := bits.FromNRZI(bits.NRZ(unpacked))
	for _, stream := range [][]byte{plain, Descramble(plain)} {
		for _, f := range hdlc.Between(stream, hdlc.FindFlags(stream), shortestFrame) {
			if !unbelievable(f) {
				frames = append(frames, protocol.Frame{Data: f.Data})
			}
		}
	}
	return frames
}

// Read gives each frame as a monitor prints it, and the baud of the first.
func (BPSK) Read(frames []protocol.Frame) protocol.Reading {
	var first Reception
	if len(frames) > 0 {
		first, _ = frames[0].Detail.(Reception)
	}
	return read(frames, "BPSK", first.Baud)
}
