package identify

// Subcarriers receives OFDM.
type Subcarriers struct{}

func findSubcarriers(*scene) []Signal { return nil }
