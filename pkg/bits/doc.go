// Package bits turns bytes into bits and back, and finds a message among its
// damaged copies. A slice of bits holds one bit, 0 or 1, in each byte.
//
// A transmitter calls [Unpack], adds a [CRC] and forward error correction
// ([Convolutional]), and ends with a line code: [NRZ], [NRZI] or [Manchester].
// A receiver goes back the same way:
//
//  1. Levels become bits by [FromNRZ], [FromNRZI] or [FromManchester]. Timed
//     pulses go to a [Clock], a [PulseCode] or [Morse].
//  2. [Convolutional.Decode], the Viterbi algorithm, mends errors.
//  3. Bits become bytes by [Pack], [Characters] or [FromUART].
//  4. If the message repeats, [Period] and [Vote] take the majority.
//  5. The [CRC] checks the result; with none, [TextScore] ranks rival readings.
//
// [Checks] and [Whitenings] list the CRCs and the whitenings that radios usually have.
// [LongDivision] is the arithmetic of CRCs and cyclic codes, for polynomials of any length.
package bits
