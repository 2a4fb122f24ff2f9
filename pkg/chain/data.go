package chain

import (
	"context"
	"fmt"

	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/protocol"
)

// Kind is how far data has come on its way to a message.
type Kind string

// The kinds of data, in the order in which a receiver meets them.
const (
	KindSamples Kind = "samples"
	KindSymbols Kind = "symbols"
	KindBits    Kind = "bits"
	KindFrames  Kind = "frames"
	KindMessage Kind = "a message"
)

// Data is what a step takes and gives. A step replaces what it makes, and hands
// on the rest, so a message still has the bits that it came from.
type Data struct {
	Kind Kind // what the last step made

	Samples Samples

	Symbols [][]complex128      // those of each burst, at the scale of Points
	Points  modem.Constellation // the symbols that can be sent
	Final   bool                // the symbols are a pulse code's bits, so no line code remains

	Bits [][]byte // those of each burst, one in each byte

	Cut     [][]byte // the bits of each frame that a Sync found
	Frames  []protocol.Frame
	Packets []protocol.Packet // the frames that could be read, for people

	Message []byte // a text or a file
}

// Step is one stage of a receiver. Run leaves its input as it is. If the input
// lacks what the step needs, or does not suit its parameters, the error says so.
type Step interface {
	Run(ctx context.Context, in Data) (Data, error)
}

// Run takes each step in turn.
func Run(ctx context.Context, data Data, steps ...Step) (_ Data, err error) {
	for _, step := range steps {
		if err = ctx.Err(); err == nil {
			data, err = step.Run(ctx, data)
		}
		if err != nil {
			return Data{}, err
		}
	}
	return data, nil
}

// lacking is the error of a step that was given none of what it works on.
func lacking(step Step, kind Kind) error {
	return fmt.Errorf("%T needs %s, and the step before it gave none; look at that step's numbers", step, kind)
}
