// Package estimate measures a signal that little is known about: where it is,
// when it is on, how fast its symbols come, and on what carrier. Each block
// looks at a whole capture, and gives the first guess that a loop of package track needs.
//
// The blocks go in this order:
//
//  1. [OccupiedBand] finds the signal in the spectrum.
//  2. [Bursts] finds it in time. [ActiveSpan] trims the quiet round a single
//     transmission, and [BurstsAbove] takes a threshold of your own.
//  3. Cut out a burst, and mix its band to zero frequency with dsp.Mix.
//  4. [SymbolRates] finds the clock.
//  5. [Carriers] finds what is left of the carrier, best after a matched filter.
//
// Frequencies are in cycles per sample. A sample that is NaN or infinite counts
// as silence, and a signal whose power overflows gives nothing of use.
// Impossible parameters are a mistake in the program, and panic.
package estimate
