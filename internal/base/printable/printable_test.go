package printable_test

import (
	"fmt"

	"github.com/iqbook/iqbook/internal/base/printable"
)

func ExampleLongestRun() {
	data := []byte("ab\x7f ~cd\r\nefgh\x1f")
	fmt.Printf("%q %q\n", printable.LongestRun(data, printable.ASCII), printable.LongestRun(data, printable.OrLineEnd))
	// Output: " ~cd" " ~cd\r\nefgh"
}

func ExampleLines() {
	fmt.Println(printable.Lines([]byte("21 °C\r\n\x00")), printable.Lines([]byte("a\x00b")), printable.All([]byte("21 °C")))
	// Output: true false false
}
