package lesson

// Satellite is a navigation satellite that a search found.
type Satellite struct{}

func (Satellite) String() string { return "" }
