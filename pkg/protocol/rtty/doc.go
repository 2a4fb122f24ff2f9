// Package rtty reads radioteletype: five-bit characters, each between a start bit and a
// stop bit, keyed on two tones. The line rests on the one called mark.
//
// [Frames] tries pairs of the spectrum's peaks as the tones, at 45.45, 50, 75 and 100 baud
// and either way up. It follows each tone's level by itself, so one may fade away.
// Dynamic programming then places all the characters at once, with any rest between them.
// [Text] turns their codes into print.
//
// There is no checksum. A burst is believed if its start and stop bits fit, and its letters
// are common ones, beyond chance; and if it does not read as ASCII instead.
//
// # Limits
//
// The shift is from 85 to 850 Hz. A burst needs about eight characters. The tones must stay
// within a third of the baud for 40 seconds. A weak signal gives wrong letters, unmarked.
package rtty
