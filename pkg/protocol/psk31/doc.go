// Package psk31 reads BPSK31, the amateurs' keyboard mode, and BPSK63, which is twice as fast.
//
// A 0 reverses the carrier's phase, and a 1 leaves it. Characters are in Varicode: common
// ones are short, none holds 00, and 00 stands between them.
//
// [Frames] tunes each narrow peak of the spectrum, so it hears stations side by side. Then come
// a trellis of frequencies, a matched filter, track.OerderMeyr and a differential detector.
//
// There is no checksum, and any bits at all are Varicode. So a burst is believed only if it
// is likelier as text than as random bits.
//
// # Limits
//
// QPSK31 is not read. A burst needs about six characters, and 00 before the first. A carrier
// may drift by a third of the baud to each side in 40 seconds. A weak signal gives wrong
// letters, unmarked. No recording from the air has been tried.
package psk31
