// Package chain describes a receiver as a chain of steps, and searches for the
// chain that best explains a capture.
//
// [Data] is samples, symbols, bits, frames or a message. A [Step] is a plain struct
// of parameters, whose Run turns one kind into the next. [Run] takes several in turn.
// [Channel], [AM] and [FM] go from samples to samples, and need only a window of them in memory.
// The steps from samples to symbols are in [github.com/iqbook/iqbook/pkg/identify].
//
// A [Proposer] looks at data, and offers steps. Each [Offer] has evidence, which is
// always in bits: how much shorter the steps make the data's description, less what it cost
// to search for them. A [Search] follows the best offers first. `iqbook decode` is
// such a search, and the notebook that it writes runs the steps that won.
//
// Frequencies are in cycles per sample.
package chain
