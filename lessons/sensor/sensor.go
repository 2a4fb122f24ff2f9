// Package sensor is the lesson that takes a 433 MHz thermometer from pulses to
// a temperature, on recordings from the rtl_433 project's tests.
//
// Its receiver is Frames of pkg/protocol/rubicson, which gives the limits. It takes
// I/Q at 8,000 to 20 million samples a second, and assumes an RTL-SDR's bytes at
// 250,000 where a file does not say. It tunes a radio to 433.92 MHz.
//
// "packets" has the row of each transmission, in order, as nine hex digits. A
// transmission repeats its row twelve times, and "copies" counts every one that
// was read. "text" has the reading of each packet, with "; " between them.
// "message" is the last reading, and --out takes them all, a line each. But if a
// sensor's temperatures, in tenths of a degree, spell a text, both are that text.
// Nothing shows that all of that came, so it is unconfirmed, and has no "copies".
package sensor

import (
	_ "embed"
	"fmt"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/capture"
)

//go:embed lesson.md
var source string

const (
	dongleRate = 250e3 // of the recordings that are an RTL-SDR's bytes
	narrowRate = 24e3  // of the long ones, which are WAV files
	frequency  = 433.92e6

	originalFiles = "https://raw.githubusercontent.com/foldynl/rtl_433_tests/aec4129a558a9de523b661707fbeb3511f1448db/tests/rubicson/01/"
)

// recordings are the five real transmissions, with what our imitations take from each.
var recordings = []recording{
	{"gfile004.data", "9a4e29dc884304a16206b7df061dce6034332f1b843fd7ad41ee78094226f747", 23.8, 121.3e3, false},
	{"gfile006.data", "d811603e3f9ae7e1878f2fcf80e43e3286fca1db938b74d696fd53f64485621b", 24.6, 123.4e3, false},
	{"gfile016.data", "d3bce05dbaa2c5974854e75ccb401f51f0642f883ea53ef4dc9ea2d79494f66e", 23.6, 123.2e3, false},
	{"gfile027.data", "bae424098fd5190a0c2e18bc22011e0debb038bf88ae873c578ef4e94b83288f", 23.7, 123.6e3, true},
	{"gfile039.data", "4d434ee069c17e17a98a2fb98d182c8a2cfc84faa4b81d96e4932a69873aca4e", 23.5, 123.6e3, false},
}

// Lesson returns the lesson.
func Lesson() lesson.Lesson {
	captures := []lesson.Capture{
		{File: "sensor.wav", Transmit: narrowWAV(street)},
		{File: "sensor-experiments.wav", Transmit: narrowWAV(experiments)},
		{File: "sensor-doorbell.cu8", Transmit: lesson.IQ("cu8", doorbell)},
	}
	for i, r := range recordings {
		captures = append(captures, lesson.Capture{File: fmt.Sprintf("sensor-%d.cu8", i+1), Transmit: lesson.IQ("cu8", r.imitate), Original: &lesson.Original{
			URL: originalFiles + r.file, Path: "air/sensor-rubicson/" + r.file, SHA256: r.sha256, Bytes: 2 * recordingSamples,
		}})
	}
	return lesson.Lesson{
		Name:     "sensor",
		Source:   source,
		Message:  "flag{a_chill_in_the_air}",
		Answer:   func(message string) []byte { return []byte(message) },
		Captures: captures,
		YourTurn: &yourTurn,
		Assumed:  capture.Options{Format: "cu8", Rate: dongleRate, Tune: frequency},
		Solve:    solve,
	}
}
