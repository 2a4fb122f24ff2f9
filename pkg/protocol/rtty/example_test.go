package rtty_test

import (
	"fmt"

	"github.com/iqbook/iqbook/pkg/protocol/rtty"
)

// The same codes print letters, and after the shift, 27, figures.
func ExampleText() {
	fmt.Println(rtty.Text([]byte{10, 21, 27, 10, 21}, false))
	// Output: RY46
}
