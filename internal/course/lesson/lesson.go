// Package lesson defines what the command needs to know of a lesson.
package lesson

import (
	"context"
	"io"

	"github.com/iqbook/iqbook/pkg/capture"
)

// Lesson is one puzzle: its text, its transmitter and its reference receiver.
type Lesson struct {
	Name   string // as typed on the command line
	Source string // the content of lesson.md

	// Message is what our own captures carry.
	Message string
	// Answer returns what the notebook must submit once it has decoded
	// captures that carry message.
	Answer func(message string) []byte
	// Pictured says that Answer is a picture of the message. A learner may then
	// type what it shows instead; `iqbook check` still asks the lesson for its bytes.
	Pictured bool
	// Captures are the files that the notebook opens.
	Captures []Capture
	// Shared marks Captures as too large to make for each person. A workshop
	// has one copy, which carries Message and is not graded.
	Shared bool
	// OriginalAnswer is the answer to the originals. It is zero if there are
	// none, or if the flag is in a capture that has none.
	OriginalAnswer OriginalAnswer

	// Folder is where a walkthrough of someone's own lies. It is "" for a lesson of the course.
	Folder string
	// FlagDigest is the answers.Digest of a walkthrough's flag. Its Message is then "", which stands for that flag.
	FlagDigest string
	// Fixed says that its captures can carry no other flag, as it has no transmitter.
	Fixed bool
	// Checks are the Go declarations that check a walkthrough's exercises. They become a folded cell of its notebook.
	Checks string

	// YourTurn is the capture, in captures/your-turn, that the learner decodes
	// alone. Its message is a flag{…} of up to 28 characters, submitted as it
	// is. It has no Original. Only the first lesson may leave it nil.
	YourTurn *Capture

	// Assumed is what Solve's file is taken to be where it states nothing.
	Assumed capture.Options
	// Solve is the reference receiver. Its error says why nothing was found;
	// the caller adds the file's name. [Lesson.Receive] judges what it finds.
	Solve func(ctx context.Context, f *capture.File, progress Progress) (Solution, error)
	// SolveLog is set by a lesson whose captures are not samples. It gets the
	// file's bytes, and takes the place of Solve unless --format, --rate or
	// --channel says that this file is samples after all.
	SolveLog func(ctx context.Context, log io.Reader) (Solution, error)
}

// OriginalsHaveAnAnswer reports whether putting the originals in place changes what must be submitted.
func (l Lesson) OriginalsHaveAnAnswer() bool { return l.OriginalAnswer.SHA256 != "" }

// Progress hears how much of a long job is done, from 0 to 1. It is never nil.
type Progress func(fraction float64)

// Capture is one file in the workspace's captures folder.
type Capture struct {
	File     string // its name there
	Transmit Transmitter
	// Earlier are the transmitters of earlier releases, if they gave other bytes.
	// With them, a workshop restores the very capture that it handed out.
	Earlier []Transmitter
	// Original is the published file that ours imitates, or nil.
	Original *Original
}

// Transmitter writes a whole file. The same message and seed give the same bytes.
type Transmitter = func(ctx context.Context, w io.WriteSeeker, message string, seed uint64, progress Progress) error

// WAV is the transmitter that writes the samples of wave as a WAV file.
func WAV(rate int, wave func(message string, seed uint64) []float64) Transmitter {
	return func(_ context.Context, w io.WriteSeeker, message string, seed uint64, _ Progress) error {
		return capture.WriteWAV(w, wave(message, seed), rate)
	}
}

// IQ is [WAV] for raw I/Q samples.
func IQ(format string, wave func(message string, seed uint64) []complex128) Transmitter {
	return func(_ context.Context, w io.WriteSeeker, message string, seed uint64, _ Progress) error {
		return capture.WriteIQ(w, wave(message, seed), format)
	}
}

// Original pins a capture that belongs to someone else.
type Original struct {
	URL    string
	Path   string // slash-separated, within a folder of originals
	SHA256 string
	Bytes  int64
}

// OriginalAnswer identifies the right submission for the originals, which may
// be bytes that we cannot ship.
type OriginalAnswer struct {
	SHA256 string // answers.Digest of the submission
	Flag   string // the flag that it is or shows, for people to read
}

// Solution is what a reference receiver found. It is printed as it is by `solve --json`.
type Solution struct {
	Message string `json:"message"` // once, after voting
	Copies  int    `json:"copies"`  // received with no error; 0 unless the message is whole
	// Integrity is set by [Lesson.Receive], which weighs the next four as a receiver gave them.
	Integrity   Integrity `json:"integrity"`
	ConfirmedBy Proof     `json:"confirmed_by,omitempty"` // a receiver need not name ByCopies
	Damage      []string  `json:"damage,omitempty"`       // each sign of it, as a sentence
	// Pieced says that the message is put together from packets, so that their checks and their count do not show one to be missing.
	Pieced bool `json:"-"`
	// Span is where the message lies in the capture. Zero stands for all of it.
	Span Span `json:"-"`

	Packets    []string     `json:"packets,omitempty"`    // each frame in lower-case hex, in order
	Text       string       `json:"text,omitempty"`       // what a run of packets carries
	Controller []Controller `json:"controller,omitempty"` // each change of a game controller's state
	Satellites []Satellite  `json:"satellites,omitempty"`
	// Rejected lists the lines of a log that gave no packet.
	Rejected []Rejected `json:"rejected,omitempty"`
	// Notes say what was measured and what was guessed, a sentence each.
	Notes []string `json:"notes,omitempty"`
	// Payload is what `solve --out` writes.
	Payload []byte `json:"-"`
}

// Rejected is a line of a log, and why it gave no packet.
type Rejected struct {
	Line  int    `json:"line"` // counting from 1
	Cause string `json:"cause"`
}
