package looks

// kind is one row of the table. Any one of its signs names it.
type kind struct {
	name      string
	noSymbols bool
	signs     []sign
	try       Tip
}

// kinds has the surest signs first, since the first that is seen wins.
var kinds = []kind{
	{"Wi-Fi", false, []sign{training{rate: 20e6, short: 16, copies: 10, long: 64}},
		Tip{"No 802.11a/g frame passed its FCS. It may be cut short, too weak, or 802.11n or later; `iqbook solve wifi FILE` runs the receiver alone.", "wifi"}},
	{"ADS-B", false, []sign{pulses{chipRate: 2e6, preamble: "1010000101000000", bits: 56}},
		Tip{"No Mode S frame passed its CRC. Replies to a radar mix the address into it, and dump1090 can read those.", "adsb"}},
	{"LoRa", true, []sign{chirps{bandwidths: []float64{62.5e3, 125e3, 250e3, 500e3}, leastSF: 7, mostSF: 12}},
		Tip{"No packet's header was read: it may have none, or be cut short. Multiply by a down-chirp, and each symbol is one bin of an FFT. gr-lora_sdr takes every setting.", "lora"}},
	{"Bluetooth LE", false, []sign{
		word{on: wideFSK, bauds: []float64{1e6, 2e6}, what: "the preamble and the advertising address 8e89bed6", patterns: []uint64{0x556b7d9171}, length: 40, clocked: true},
		keying{on: wideFSK, baud: 1e6, shift: 500e3},
	}, Tip{"After 8 bits of preamble and a 32-bit address, undo the whitening (x⁷+x⁴+1, started from the channel's number); a CRC-24 ends the packet. BTLE and Wireshark read its fields.", "wavebird"}},
	{"POCSAG", false, []sign{
		word{on: narrowFSK, bauds: pagerBauds, what: "the sync word 7cd215d8, beside a preamble or an idle word", length: 64, errors: 5,
			patterns: []uint64{0xaaaaaaaa_7cd215d8, 0x55555555_7cd215d8, 0x7cd215d8_7a89c197, 0x7a89c197_7cd215d8}},
		word{on: narrowFSK, bauds: pagerBauds, what: "the sync word 7cd215d8", patterns: []uint64{0x7cd215d8}, length: 32, errors: 2, every: 544},
	}, Tip{"No page passed its BCH check: it may be cut short, weak or only idle. multimon-ng reads pagers from an FM detector's audio.", "codes"}},
	{"DMR", false, []sign{
		// These are the signs of the symbols, for a base, a mobile and the two direct slots. Data has the opposite of voice.
		word{on: narrowFSK, bauds: []float64{4800}, what: "a burst's sync pattern", length: 24, errors: 1, every: 144,
			patterns: []uint64{signsOf(0x755fd7df75f7), signsOf(0x7f7d5dd57dfd), signsOf(0x5d577f7757ff), signsOf(0x7dffd5f55d5f)}},
	}, Tip{"It is 4-FSK in slots of 30 ms, and its voice is compressed by AMBE+2. DSD-FME or SDRangel plays it.", "iq"}},
	{"AX.25", false, []sign{
		word{on: bell202, bauds: []float64{1200}, variant: "AFSK", what: "a row of HDLC flags, in tones of 1,200 and 2,200 Hz", code: nrzi, patterns: []uint64{0x7e7e7e7e}, length: 32, clocked: true},
		word{on: narrowFSK, bauds: []float64{9600}, variant: "G3RUH", what: "a row of HDLC flags, under G3RUH's scrambler", code: g3ruh, patterns: []uint64{0x7e7e7e7e}, length: 32, clocked: true},
	}, Tip{"No frame passed its FCS: it may be cut short or weak. Dire Wolf's `atest -F 1` tries mending a bit, and gr-satellites knows other framings.", "satellite"}},
	{"AIS", false, []sign{
		word{on: narrowFSK, bauds: []float64{9600}, what: "a training sequence and an HDLC flag", code: nrzi, patterns: []uint64{0x555557e, 0xaaaaa7e}, length: 28, clocked: true},
	}, Tip{"No frame passed its FCS: it may be cut short or weak. AIS-catcher has receivers for weak ships.", "satellite"}},
	{"broadcast FM", true, []sign{broadcast{}},
		Tip{"Hear it with `iqbook listen FILE --out sound.wav`. RDS, if it is sent, needs a second or two of a strong signal.", "fm"}},
	{"SSTV", true, []sign{header(sstvModes), scanLines(sstvModes)},
		Tip{"It is a picture, sent a line at a time: 1,500 Hz is black and 2,300 Hz white. QSSTV or MMSSTV draws it from the audio, which `iqbook listen FILE --out sound.wav` gets from I/Q.", "iq"}},
	{"APT", true, []sign{lineBursts{subcarrier: 2400, period: 0.5, tones: [2]float64{1040, 832}, cycles: 7}},
		Tip{"It is a weather satellite's picture: the tone's envelope is the brightness, at 4,160 pixels a second and 2,080 a line. SatDump or noaa-apt draws it.", "iq"}},
	{"FT8", true, []sign{toneArray{spacing: 6.25, tones: 8, array: []int{3, 1, 4, 0, 6, 5, 2}, at: []int{0, 36, 72}}},
		Tip{"It is 8-FSK under an LDPC code. WSJT-X, or its `jt9 -8`, reads 15 seconds of the audio at 12,000 samples a second.", "codes"}},
	{"RTTY", false, []sign{teleprinter{bauds: []float64{45.45, 50, 75}, shifts: []float64{170, 425, 850}}},
		Tip{"Its characters are five bits of ITA2 (Baudot), between start and stop bits. Too few were clear; fldigi or `minimodem --rx rtty` prints even doubtful ones.", "iq"}},
	{"PSK31", false, []sign{reversals{baud: 31.25}},
		Tip{"A reversal is a 0, and two of them end a character of Varicode. Too few were clear; fldigi prints even doubtful ones.", "yellow6"}},
	{"speech", true, []sign{voice{}},
		Tip{"Hear it with `iqbook listen FILE --out sound.wav`, and any --rate or --format that you gave here.", "iq"}},
}

// playIt is the tip for sound that needs no receiver, which `listen` refuses.
var playIt = Tip{"It is sound already, so any player will play it; `iqbook convert FILE sound.wav` makes a WAV of it. For I/Q, there is `iqbook listen FILE --out sound.wav`.", "samples"}

var pagerBauds = []float64{512, 1200, 2400}

// sstvMode is a way of scanning a picture.
type sstvMode struct {
	name       string
	vis        int     // its code in the header
	line, sync float64 // milliseconds from one sync pulse to the next, and of the pulse
}

var sstvModes = []sstvMode{
	{"Martin M1", 44, 446.446, 4.862}, {"Martin M2", 40, 226.798, 4.862},
	{"Scottie S1", 60, 428.22, 9}, {"Scottie S2", 56, 277.692, 9}, {"Scottie DX", 76, 1050.3, 9},
	{"Robot 36", 8, 150, 9}, {"Robot 72", 12, 300, 9},
	{"PD 50", 93, 388.16, 20}, {"PD 90", 99, 703.04, 20}, {"PD 120", 95, 508.48, 20}, {"PD 160", 98, 804.416, 20},
	{"PD 180", 96, 754.24, 20}, {"PD 240", 97, 1000, 20}, {"PD 290", 94, 937.28, 20},
	{"Wraase SC2-180", 55, 711.0225, 5.5225},
	{"Pasokon P3", 113, 409.375, 5.208}, {"Pasokon P5", 114, 614.065, 7.813}, {"Pasokon P7", 115, 818.747, 10.417},
}

// signsOf keeps the first bit of each of 24 dibits, which in 4-FSK is the symbol's sign.
func signsOf(dibits uint64) (signs uint64) {
	for i := range 24 {
		signs |= dibits >> (2*i + 1) & 1 << i
	}
	return signs
}
