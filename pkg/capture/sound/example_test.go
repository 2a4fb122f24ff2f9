package sound_test

import (
	"fmt"

	"github.com/iqbook/iqbook/pkg/capture"
	_ "github.com/iqbook/iqbook/pkg/capture/sound"
)

func Example() {
	r, err := capture.Read("testdata/tone.mp3")
	if err != nil {
		panic(err)
	}
	fmt.Println(r.Report.Storage, r.Rate, r.Samples)
	// Output: MP3, int16 22050 2205
}
