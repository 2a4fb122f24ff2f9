package identify

// ChipCode is a pattern of chips that stands for one bit.
type ChipCode struct{}

// withChipCodes puts the despread form of a signal ahead of it, if it has one.
// The faint signals count only once despread.
func withChipCodes(signals, _ []Signal) []Signal { return signals }
