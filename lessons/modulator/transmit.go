package modulator

import (
	"context"
	"io"

	"github.com/iqbook/iqbook/internal/lesson"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/modem"
)

// transmit writes the bare waveform, with no noise, so that the notebook can rebuild it sample for sample.
func transmit(_ context.Context, w io.WriteSeeker, message string, _ uint64, _ lesson.Progress) error {
	return capture.WriteIQ(w, modulate([]byte(message)), sampleFormat)
}

func modulate(payload []byte) []complex128 {
	return modem.Shape(mapping.Map(bits.Unpack(payload, bits.LowFirst)), pulse, samplesPerSymbol)
}
