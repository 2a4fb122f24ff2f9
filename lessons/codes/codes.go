// Package codes is the lesson on interleaving, cyclic codes and CRCs, after Sam
// Edwards's reverse engineering of the payload of a WaveBird's packets.
//
// Its receiver takes a log with one 200-bit frame on each line, such as `solve
// wavebird` prints; ScanLog and Decode of pkg/protocol/wavebird say in what forms,
// and what is mended. With --format, --rate or --channel the file is a recording
// instead, and goes through the lesson wavebird's receiver first.
//
// "packets" is the 84-bit message of each line that decodes, and "copies" how many
// needed no mending. One that starts 0fd5 comes each second, and is no state.
// "rejected" is every other line, by number and cause: one that has lost some of
// its preamble is reported, not rescued. "message", and --out, is the text that the
// left trigger spells at each press of Z, or else the commonest of the packets.
// Nothing shows that no press was missed, so such a text is unconfirmed, and has no "copies".
//
// Of the 13,899 lines of Edwards's log, 13,870 decode with no mending; 27 of another
// length and 2 of words are reported. A log may have a million lines, which is 67
// minutes. The results are held in memory: that log takes 24 MB, and 71 copies of it
// 430 MB (peak resident, with --json). Compressed data that is cut short is an
// error. Ctrl-C on a pipe stops the command, and prints no result.
package codes

import (
	_ "embed"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/lessons/wavebird"
)

//go:embed lesson.md
var source string

// Lesson returns the lesson.
func Lesson() lesson.Lesson {
	return lesson.Lesson{
		Name:    "codes",
		Source:  source,
		Message: "flag{two_wrongs_made_right}",
		Answer:  func(message string) []byte { return []byte(message) },
		Captures: []lesson.Capture{{File: "codes.log", Transmit: transmit, Original: &lesson.Original{
			URL: "https://raw.githubusercontent.com/CFSworks/wavebird-reversing/" +
				"03c48f9dc79ee0428c72e69518dd2e330a05d01d/06_error_detection_and_correction/button_mashing.log.bz2",
			Path:   "wavebird/button_mashing.log.bz2",
			SHA256: "47da490617c0bdc034c4488788c21c3688e5b66d7f80ae34d958bea7ca83d936",
			Bytes:  118180,
		}}},
		OriginalAnswer: lesson.OriginalAnswer{
			SHA256: "a734bdc6fcac1e01fb80c3f0e974c2b79ca48e11fae7fa929bc9989f08d963d7",
			Flag:   "no flag: the left trigger at each of 24 presses of Z",
		},
		YourTurn: &yourTurn,
		Assumed:  wavebird.Lesson().Assumed,
		Solve:    solveRecording,
		SolveLog: solveLog,
	}
}
