package identify

// Keypad receives DTMF.
type Keypad struct{}

func findKeypad(*scene) []Signal { return nil }
