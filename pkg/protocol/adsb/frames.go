package adsb

import (
	"context"
	"fmt"

	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/internal/window"
)

const (
	highestRate = 1e9
	// workingRate is the least that a faster capture is brought down to, by adding neighbours.
	workingRate = 2.4e6
)

// A window, in samples after that. It is short enough to stay in the processor's cache.
const (
	windowLength = 1 << 15
	windowLead   = 16
	windowTail   = 640 // the longest frame, at twice the working rate
)

// Reception is the Detail of a frame from [Frames].
type Reception struct {
	Level    float64 // the amplitude of its pulses above the gaps between them
	Repaired int     // how many bits were changed to make its CRC hold
}

// Frames is the [protocol.Receiver] for I/Q at 2 million samples a second or more,
// with 1,090 MHz near the centre. Data is a whole frame, with its parity, for
// [Parse]. What cannot be read or believed is left out, so it is never nil.
// The Detail is a [Reception]. Pulses look the same in a mirror, so none is Mirrored.
func Frames(ctx context.Context, x protocol.Source, rate float64) ([]protocol.Frame, error) {
	if err := checkRate(rate); err != nil {
		return nil, err
	}
	merged := max(1, int(rate/workingRate))
	shapes := newShapes(rate / float64(merged) / chipRate)
	const mostSamples = 1 << 20 // in a window, before they are merged
	plan := window.Plan{Lead: windowLead * merged, Length: min(windowLength, mostSamples/merged) * merged, Tail: windowTail * merged}
	var readings []*reading
	err := window.Scan(ctx, x, plan, func() func(window.Window) ([]*reading, error) {
		return (&searcher{shapes: shapes, rate: rate, merged: merged}).search
	}, func(r *reading) { readings = append(readings, r) })
	if err != nil {
		return nil, err
	}
	return believed(readings), nil
}

func checkRate(rate float64) error {
	if !(rate >= chipRate*0.999 && rate <= highestRate) { // a crystal's error is no reason to refuse
		return protocol.RateError(fmt.Sprintf("Mode S has pulses of half a microsecond, so this receiver takes 2 to %g million samples a second, not %g",
			highestRate/1e6, rate/1e6))
	}
	return nil
}
