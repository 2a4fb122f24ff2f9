// Package rtltcp is the protocol by which an RTL-SDR dongle is served on a socket.
//
// The server sends a greeting, and then unsigned 8-bit I and Q without end. The
// client sends commands. None has a reply, an unknown one is ignored, and nothing
// marks the sample at which it takes effect.
package rtltcp

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
)

// Scheme starts a radio's address.
const Scheme = "rtl_tcp://"

// What a server has until it is told otherwise.
const (
	DefaultPort      = 1234
	DefaultRate      = 2_048_000
	DefaultFrequency = 100e6
)

// IsAddress reports whether path names a radio, and not a file.
func IsAddress(path string) bool {
	return len(path) >= len(Scheme) && strings.EqualFold(path[:len(Scheme)], Scheme)
}

const (
	magic        = "RTL0"
	greetingSize = 12
)

// Greeting is what a server sends first: its kind of tuner, and how many gains that has.
func Greeting(tuner, gains uint32) []byte {
	return binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32([]byte(magic), tuner), gains)
}

// Command is one order from a client.
type Command struct {
	Code  byte
	Value int64 // 32 bits on the wire
}

// CommandSize is in bytes.
const CommandSize = 5

// The codes of commands, with the units of their values.
const (
	SetFrequency   = 1 // hertz
	SetRate        = 2 // samples a second
	SetManualGain  = 3 // 1, or 0 for automatic
	SetGain        = 4 // tenths of a decibel
	SetPPM         = 5
	SetGainByIndex = 13
)

func (c Command) appendTo(wire []byte) []byte {
	return binary.BigEndian.AppendUint32(append(wire, c.Code), uint32(c.Value))
}

// ParseCommand reads one command. Only a gain and a ppm have a sign.
func ParseCommand(wire [CommandSize]byte) Command {
	value := binary.BigEndian.Uint32(wire[1:])
	if wire[0] == SetGain || wire[0] == SetPPM {
		return Command{wire[0], int64(int32(value))}
	}
	return Command{wire[0], int64(value)}
}

// Tuning is a radio's settings. pkg/radio gives the units.
type Tuning struct{ Frequency, Rate, Gain, PPM float64 }

// Beyond these, a setting is a slip, such as megahertz for hertz or tenths of a decibel for decibels.
const (
	lowestFrequency = 10e3
	lowestRate      = 1e3
	highestGain     = 100
	largestPPM      = 1000
)

// Validate reports a setting that no radio could take.
func (t Tuning) Validate() error {
	switch {
	case t.Frequency != 0 && !(t.Frequency >= lowestFrequency && t.Frequency <= math.MaxUint32):
		return fmt.Errorf("a radio cannot tune to %g Hz; give hertz, from 10 kHz to 4.29 GHz, such as 98.5e6", t.Frequency)
	case t.Rate != 0 && !(t.Rate >= lowestRate && t.Rate <= math.MaxUint32):
		return fmt.Errorf("a radio cannot take %g samples a second; give a rate such as 250e3 or 2.4e6", t.Rate)
	case !(t.Gain >= 0 && t.Gain <= highestGain):
		return fmt.Errorf("a radio has no gain of %g dB; give decibels, up to about 50, or 0 for automatic", t.Gain)
	case !(math.Abs(t.PPM) <= largestPPM):
		return fmt.Errorf("no crystal is out by %g ppm; give parts per million, within ±%d", t.PPM, largestPPM)
	}
	return nil
}

// CheckDongleRate reports a rate that an RTL-SDR does not have. Its server would
// go on at the old one, and tell the client nothing.
func CheckDongleRate(rate float64) error {
	if rate > 225e3 && rate <= 300e3 || rate > 900e3 && rate <= 3.2e6 {
		return nil
	}
	return fmt.Errorf("an RTL-SDR has no rate of %.0f, and keeps its old one if asked for it; its rates are 226k to 300k, and 901k to 3.2M", rate)
}
