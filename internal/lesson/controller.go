package lesson

// Controller is the state of a game controller.
type Controller struct{}

func (Controller) String() string { return "" }
