// Package track recovers what a transmitter never says outright: its carrier,
// its symbol clock and where its frames begin. The example is a whole QPSK
// receiver. Synchronisation goes in this order:
//
//  1. Acquisition: [Bursts] or a preamble's [Repetitions] say when, and [Band]
//     and [FourthPower] at what frequency. Mix that to zero.
//  2. Symbol timing: a matched filter, then a [SymbolSync]; [Gardner] is both in one.
//  3. Carrier recovery: a [Costas] loop, or the decision-directed [PointLoop].
//  4. Frame synchronisation: demap, and find the sync word with a [SyncSearch].
//  5. If the message repeats, a [Vote] among its copies, or their [Average].
//
// A loop streams, but takes time to lock. Feedforward estimators see a whole
// burst at once: [OerderMeyr] or [Instants] for timing, and [Derotate] for the
// carrier, or [ViterbiViterbi] for that of BPSK.
// On-off keying needs only automatic gain control, [Unfade], and a [Slicer].
// A [PLL] follows a bare tone, such as a pilot, and an [AGC] levels a stream of speech.
package track
