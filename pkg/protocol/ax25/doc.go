// Package ax25 reads and writes the packets of amateur radio, as many small
// satellites send them.
//
// A transmitter takes the bytes of a [Frame], calls [Encode], puts [Flags] on
// both sides, may [Scramble] the lot, and sends it by bits.NRZI. [Descramble],
// [Deframe] and [Parse] undo those steps. A slice of bits holds one bit in each byte.
//
// [Receive] and [Frames] do the whole job for BPSK, from a single-sideband radio's
// audio. They square each narrow band to find carriers, and demodulate each
// stretch as a whole, so nothing has to lock: a trellis of frequencies, a matched
// filter, dsp.AGC, track.ViterbiViterbi, track.OerderMeyr and dsp.Interpolate, in
// that order. They try five settings, each read coherently, differentially and
// through a decision-directed equaliser, and the CRC judges. So a frame too weak
// to read has up to 15 tries at a 16-bit check, and by calculation about one such
// in 2,000 could pass damaged; none has in the tests.
//
// [AFSK] reads two tones in a radio's audio. It first takes the louder in each symbol,
// learns from that how their levels and phases follow one another, and then finds the
// likeliest sequence. Frames of 70 bytes begin to arrive at an Eb/N0 of 8 dB, and nearly
// all do at 10. It bears a twist of 10 dB, tones 100 Hz out, and a clock 2% off. Its
// frames last up to ten seconds. [G3RUH] reads scrambled FSK.
//
// # Limits of BPSK
//
// Frames are of 15 to about 1,000 bytes. A passband
// narrower than the baud leaves no trace of the clock, and a step of over a third
// of the baud within a frame cannot be followed.
//
// Three real recordings have been tried: PicSat, Zhou Enlai and ITASAT-1. Each is
// still read when shifted, made to drift, retuned in mid-frame, faded, sped up, or
// given a whistle, AGC or noise. In the tests tagged full, five minutes of noise of
// four kinds give no frame, and a second transmitter loses none to these faults,
// at an Eb/N0 of 14 dB unless stated:
//
//   - a carrier of 700 Hz to 20 kHz at 1,200 baud, or 6 to 18 kHz at 9,600
//   - a drift of 200 Hz a second; a step of 250 Hz at 1,200 baud, or 1 kHz at 9,600
//   - a clock 2% fast or slow
//   - fades of 20 dB once a second, from 30 dB; of 13 dB sixty times a second, from 24 dB
//   - bursts of 19 ms after four flags; two flags if not scrambled
//   - square pulses, or a roll-off from 0.2; at 18 dB, cut on one side, or smeared by 2 ms at 1,200 baud
//   - a tone 10 dB stronger in the band, or 30 dB outside it; hum, clicks, clipping, AGC
//
// Of 200 scrambled frames of 76 bytes, with a drift of 100 Hz a second and a clock
// 0.3% off, these arrive (go test -tags full -run Sensitivity -v -args -trials 200).
// The theory is for one perfect reading, and the receiver has several to choose from.
//
//	Eb/N0       6 dB  7 dB  8 dB  9 dB
//	theory      20%   60%   88%   98%
//	1,200 baud  29%   68%   94%   100%
//	9,600 baud  28%   70%   96%   98%
package ax25
