// Package modem turns bits into symbols and waveforms, and back. Each line
// reads from the transmitter's bits to the receiver's:
//
//   - [PSK] and [QAM]: [Constellation.Map], pulse shaping by [Shape]; then the
//     matched filter, [Match], and [Constellation.Demap] or [Constellation.Soft].
//     With echoes, an equaliser goes before the decisions: [ZeroForcingTaps] or [MMSETaps] for a
//     known channel, or [LMS] to learn and follow one.
//   - [FSK]: [FSK.Modulate]; then [Discriminate], or in noise an [FSKDetector].
//   - [OFDM]: Map, [OFDM.Modulate]; then [OFDM.Demodulate],
//     [OFDM.EstimateChannel], [Equalise] and Demap.
//   - Direct-sequence spread spectrum: [Spread] before Shape; then [Despread].
//
// These receivers must be told the carrier and the symbol timing, which package
// [github.com/iqbook/iqbook/pkg/track] recovers. [PSKBitErrorRate] and
// [QAMBitErrorRate] say how well a perfect receiver does.
package modem
