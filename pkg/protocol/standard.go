package protocol

import "context"

// Standard is a protocol as it is tried on an unknown capture. Each is a plain
// struct in its protocol's package, so that a notebook can print it.
type Standard interface {
	// Suits reports, at no cost, whether Frames is worth trying on such a signal.
	Suits(Sight) bool
	// Frames is a [Receiver].
	Frames(ctx context.Context, x Source, rate float64) ([]Frame, error)
	// Read says what frames hold. Given none, it still gives the Name and the Lesson.
	Read(frames []Frame) Reading
}

// Deframer is a [Standard] that also knows its frames among bits, whatever
// modulation and rate brought them.
type Deframer interface {
	Standard
	// Deframe takes a burst's levels as sliced, one in each byte and either way up.
	// It undoes any line code itself, and leaves each frame's times zero.
	Deframe(unpacked []byte) []Frame
}

// Sight is what a first look at some samples tells.
type Sight struct {
	Rate    float64 // samples a second; above 0
	Seconds float64
	Audio   bool // the samples are real: a sound file, or a detector's output
	// Centre and Width are those of the strongest band, in hertz. Width is 0 if none stands out from the noise.
	Centre, Width float64
}

// Reading is what some frames say.
type Reading struct {
	Name   string // of the protocol, such as "POCSAG"
	Lesson string // that teaches it, or the nearest idea

	Modulation string  // such as "FSK"
	Baud       float64 // symbols a second; 0 if only the bits were seen
	// OtherBaud, unless 0, is the rate as it may also be counted: in bits if Baud counts chips, or the other way.
	OtherBaud float64
	// Subcarrier says that its tones are usually sent as the audio of FM, so that in I/Q they may be just one sideband.
	Subcarrier bool

	// Evidence is the bits that the frames' sync words, checks and redundancy save, less what
	// it cost to search for them. It is above 0 only if noise would not have given them.
	Evidence float64
	Why      string // a sentence, with the measurements behind Evidence
	Checked  bool   // a checksum vouches for the packets
	Sure     bool   // there is no checksum, but they fit as far beyond chance as if there were

	Packets []Packet
	Text    string // what they say to a person, each different text once; valid UTF-8
}

// Packet is one frame, for people.
type Packet struct {
	Hex  string // in lower case
	Says string // its call signs and fields, on one line
}
