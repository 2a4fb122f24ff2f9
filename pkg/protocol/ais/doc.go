// Package ais reads the Automatic Identification System (ITU-R M.1371), by which
// ships say who and where they are.
//
// AIS is GMSK at 9,600 baud, on 161.975 MHz (channel A) and 162.025 MHz (B). A
// burst usually lasts 26 ms: 24 bits of training, and an HDLC frame in NRZI, as
// AX.25 has. Its bytes go low bit first, but the fields in them high bit first.
//
// [Frames] finds the bursts in an FM detector's audio, or on any carriers in I/Q.
// [Parse] reads the commonest fields, and [Sentences] gives the whole message in
// the form that chart plotters take.
//
// # Limits
//
// The receiver is a discriminator, and needs a few decibels more than a coherent
// one. Bursts that collide are lost. It is not told the radio's tuning, so it
// calls a carrier above the centre channel B, and any other, or audio, A.
package ais
