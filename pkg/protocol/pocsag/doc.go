// Package pocsag reads the messages sent to pagers (ITU-R M.584).
//
// POCSAG is FSK at 512, 1,200 or 2,400 baud, with a 1 on the lower tone. After a
// preamble come batches: a sync word, and eight pairs of 32-bit codewords.
//
//	address  0  address(18)  function(2)  check(10)  parity
//	message  1  text(20)                  check(10)  parity
//
// The pair that an address comes in gives its last three bits. Its message runs
// on until the next address, or the idle word.
//
// [Frames] finds the pages in an FM detector's audio, or in I/Q, and [Parse] takes
// one apart. The check is a BCH code, which corrects any two bits; more are
// corrected if they were faint. But a quarter of all words lie within two bits of
// a codeword, so one is believed only if it is far likelier than the next best.
//
// # Limits
//
// A page with any word in doubt is dropped whole. One of over 400 characters may
// be lost where two windows of a long recording meet. Nothing in a page says
// whether it is digits or text, so [Parse] judges. Text is read as ASCII.
package pocsag
