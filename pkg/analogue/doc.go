// Package analogue sends and receives sound by radio.
//
// A [Receiver] turns a stream of I/Q into [Sound], for AM, either sideband,
// narrow FM or broadcast FM.
//
// A broadcast station does the reverse: it passes each channel through
// [NewPreemphasis], joins them by [Multiplex], and sends that by [ModulateFM].
//
// The standards fix these signals in hertz and seconds, so that is what this
// package takes, with the rate in samples a second. As in package dsp, the
// output of Process is the same however its input is cut into calls, and
// impossible parameters panic.
package analogue
