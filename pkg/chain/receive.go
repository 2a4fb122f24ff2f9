package chain

import (
	"context"
	"errors"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/protocol"
)

// Receive is the step that runs a protocol's own receiver. It holds only a window of the samples in memory.
type Receive struct{ Standard protocol.Standard }

// Deframe is the step that finds a protocol's frames among the bits of each burst.
type Deframe struct{ Standard protocol.Deframer }

var errNoStandard = errors.New("the step names no protocol; set its Standard")

// Run turns samples into frames, with their bits and any text.
func (r Receive) Run(ctx context.Context, in Data) (Data, error) {
	if r.Standard == nil {
		return Data{}, errNoStandard
	}
	if in.Samples.Read == nil {
		return Data{}, lacking(r, KindSamples)
	}
	frames, err := r.Standard.Frames(ctx, in.Samples.Source, in.Samples.Rate)
	if err != nil {
		return Data{}, err
	}
	return in.withFrames(r.Standard, frames), nil
}

// Run turns bits into frames, with their bits and any text.
func (d Deframe) Run(_ context.Context, in Data) (Data, error) {
	if d.Standard == nil {
		return Data{}, errNoStandard
	}
	if len(in.Bits) == 0 {
		return Data{}, lacking(d, KindBits)
	}
	var frames []protocol.Frame
	for _, burst := range in.Bits {
		frames = append(frames, d.Standard.Deframe(burst)...)
	}
	return in.withFrames(d.Standard, frames), nil
}

func (d Data) withFrames(standard protocol.Standard, frames []protocol.Frame) Data {
	reading := standard.Read(frames)
	d.Kind, d.Frames, d.Packets, d.Bits, d.Message = KindFrames, frames, reading.Packets, nil, []byte(reading.Text)
	for _, packet := range reading.Packets {
		unpacked, _ := bits.FromHex(packet.Hex) // a Packet's is hex
		d.Bits = append(d.Bits, unpacked)
	}
	return d
}
