package nrz

import (
	"slices"

	"github.com/iqbook/iqbook/pkg/protocol"
)

// span is part of a source. At a high rate it is too long to hold, so it is read in pieces.
type span struct {
	source        protocol.Source
	rate          float64
	first, length int
}

func (s span) start() float64 { return float64(s.first) / s.rate }

// each passes on the samples, size at a time, for as long as use returns true.
func (s span) each(size int, use func([]complex128) bool) error {
	buffer := make([]complex128, min(size, s.length))
	for at := 0; at < s.length; at += size {
		n, err := s.source.Read(buffer[:min(size, s.length-at)], s.first+at)
		if err != nil || n == 0 || !use(buffer[:n]) {
			return err
		}
	}
	return nil
}

// audio returns I, or nil if the samples are not audio.
func (s span) audio() (audio []float64, err error) {
	if s.rate > highestAudio {
		return nil, nil
	}
	err = s.each(piece, func(x []complex128) bool {
		if slices.ContainsFunc(x, func(v complex128) bool { return imag(v) != 0 && imag(v) != real(v) }) {
			audio = nil
			return false
		}
		audio = slices.Grow(audio, s.length-len(audio))
		for _, v := range x {
			audio = append(audio, real(v))
		}
		return true
	})
	return audio, err
}
