package decode

import "math"

// asOne returns a capture that was named as a whole, and the channels that are no part of it. The harmonics of
// a voice, the tones of a picture and the sidebands of FM come and go apart, and so may pass for several signals.
// It returns nil if a channel gives as good an account.
func asOne(whole Signal, channels []Signal) []Signal {
	const soundBand = 4e3 // hertz; the strongest band of a sound may be any small part of this
	if whole.LooksLike == nil || whole.HasMessage() {
		return nil
	}
	reach := max(whole.Band.Bandwidth, soundBand/whole.Chain.Signal().Data.Samples.Rate)
	all := []Signal{whole}
	for _, s := range channels {
		if s.Protocol == whole.LooksLike.Name || s.LooksLike != nil && s.LooksLike.Name == whole.LooksLike.Name && !whole.LooksLike.NoSymbols {
			return nil
		}
		if s.HasMessage() || math.Abs(math.Remainder(s.Chain.Signal().Data.Samples.Centre-whole.Band.Carrier, 1)) > reach {
			all = append(all, s)
		}
	}
	return all
}
