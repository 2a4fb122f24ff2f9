package exercises

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/iqbook/iqbook/pkg/exercise"

	"github.com/iqbook/iqbook/internal/base/browser"
)

// Two functions of one program can pass a message in a variable. So the learner's transmitter runs in
// a second copy of the cell's program, which goes as far as the check, transmits, and ends.

// orderVariable names the environment variable that marks a second copy. It holds the path of a
// file with an order in it, which the copy replaces with the samples.
const orderVariable = "IQBOOK_TRANSMIT"

// copyLife is under the five seconds of a rung, so that a slow copy is told from a slow receiver.
var copyLife = browser.Allow(4 * time.Second)

const exitIfSlow = 75

// order is what a second copy is asked for.
type order struct {
	Messages []string
	// Earlier are the results of the cell's climbs before this one, which the copy does not repeat.
	Earlier []exercise.Result
}

var (
	orderFile = os.Getenv(orderVariable)
	results   []exercise.Result // of this program's climbs
)

// A copy ends itself, since the program that started it may have gone.
func init() {
	if orderFile != "" {
		time.AfterFunc(copyLife, func() { os.Exit(exitIfSlow) })
	}
}

// transmitApart returns a second copy's samples for each message. Its errors complete a sentence on that copy.
func transmitApart(messages []string) (sent [][]complex128, err error) {
	file, err := os.CreateTemp("", "iqbook-modem-")
	if err == nil {
		defer func() { _ = os.Remove(file.Name()) }()
		err = errors.Join(file.Close(), store(file.Name(), order{messages, results}))
	}
	if err != nil {
		return nil, fmt.Errorf("needs room for a temporary file: %w", err)
	}
	switch code, err := runCopy(file.Name()); {
	case err != nil:
		return nil, fmt.Errorf("cannot be started: %w", err)
	case code == exitIfSlow:
		return nil, fmt.Errorf("was still running after %v. Make transmit quicker, and move other work to another cell", copyLife)
	case code != 0 || load(file.Name(), &sent) != nil || len(sent) != len(messages):
		return nil, errors.New("ended without transmitting. Whatever stands before the check must do the same on every run: move it to another cell")
	}
	return sent, nil
}

// obey is a climb in a second copy. At the one that made the order, it ends the program.
func obey(transmit func(string) []complex128) exercise.Result {
	var o order
	if load(orderFile, &o) != nil {
		os.Exit(1)
	}
	if len(results) < len(o.Earlier) {
		return o.Earlier[len(results)]
	}
	var sent [][]complex128
	for _, message := range o.Messages {
		sent = append(sent, slices.Clone(transmit(message)))
	}
	if store(orderFile, sent) != nil {
		os.Exit(1)
	}
	os.Exit(0)
	return exercise.Result{}
}

func store(path string, value any) error {
	var data bytes.Buffer
	if err := gob.NewEncoder(&data).Encode(value); err != nil {
		return err
	}
	return os.WriteFile(path, data.Bytes(), 0o600)
}

func load(path string, value any) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return gob.NewDecoder(bytes.NewReader(data)).Decode(value)
}
