package decode

// Advice says where the work stopped, and what to do about it.
type Advice struct {
	Stuck string `json:"stuck"`
	Try   []Tip  `json:"try"`
}

// Tip is one thing to try, and the lesson that teaches it.
type Tip struct {
	Text   string `json:"text"`
	Lesson string `json:"lesson"`
}

// Advice returns nil if a message was found.
func (r Result) Advice() *Advice {
	if r.HasMessage() {
		return nil
	}
	advice := r.generalAdvice()
	if k := r.Known; k.Modulation != "" || k.SamplesPerSymbol > 0 || k.Carrier != nil {
		advice.Try = append([]Tip{{"The modulation, symbol rate or carrier that you gave may be wrong. Leave each out in turn.", "mystery"}}, advice.Try...)
	}
	return advice
}

func (r Result) generalAdvice() *Advice {
	switch {
	case r.HasSymbols():
		return &Advice{"the bits spell no text, file or packet that is known", []Tip{
			{"Compare the bursts. What never changes is a preamble, a sync word or an address, and what changes is data.", "wavebird"},
			{"If the end of a burst changes with all the rest, it is a checksum. XOR two bursts to see how it is made.", "codes"},
			{"If the bits come in long runs, or in a few set patterns, a line code remains. Try a rival's rate, with --samples-per-symbol.", "wavebird"},
			{"Bits that look random may be scrambled, or protected by forward error correction (FEC).", "satellite"},
		}}
	case r.Band.Bandwidth > 0:
		return &Advice{"there is a signal, but no symbols were found in it", []Tip{
			{"Look at the spectrogram (the waterfall). A message may be painted there, and a bare tone or a sweep says nothing.", "spectra"},
			{"If it holds several signals, filter one out, or give its --carrier, --start and --end.", "filters"},
			{"If it is AM or FM sound, demodulate it and listen.", "iq"},
			{"If you can see symbols, measure them, and give --samples-per-symbol and --modulation.", "yellow6"},
		}}
	}
	return &Advice{"nothing stands out from the noise", []Tip{
		{"Samples read in the wrong format look like noise. Try another --format.", "samples"},
		{"A faint tone shows in a longer FFT.", "spectra"},
		{"A spread-spectrum (DSSS) signal may lie under the noise, where only its spreading code will find it.", "gps"},
	}}
}
