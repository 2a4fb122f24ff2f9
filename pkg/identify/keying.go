package identify

// Keying receives a signal of two levels by timing its pulses.
type Keying struct{}

func findKeying(*scene) []Signal { return nil }
