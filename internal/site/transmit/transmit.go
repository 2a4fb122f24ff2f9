// Package transmit is the program that makes a lesson's captures in a browser.
package transmit

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/course/lesson"
)

// Main lays out the captures and their answers in the working folder. The program's argument is the
// key of the personal capture. It prints how far each capture is, as a fraction on a line.
func Main(l lesson.Lesson) {
	if err := lay(l, os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func lay(l lesson.Lesson, key string) (err error) {
	entry := l.AnswerTo(l.Message)
	for _, c := range l.Captures {
		err = errors.Join(err, send(lesson.CaptureName(c), c, lesson.OurSignal(l)))
	}
	if l.YourTurn != nil {
		personal := lesson.PersonalSignal(key)
		entry.YourTurn = answers.Digest([]byte(personal.Message))
		err = errors.Join(err, send(lesson.YourTurnName(*l.YourTurn), *l.YourTurn, personal))
	}
	data, encodeErr := answers.Set{l.Name: entry}.Encode()
	return errors.Join(err, encodeErr, os.WriteFile(answers.Path, data, 0o666))
}

func send(name string, c lesson.Capture, signal lesson.Signal) error {
	if err := os.MkdirAll(path.Dir(name), 0o777); err != nil {
		return err
	}
	file, err := os.Create(name)
	if err != nil {
		return err
	}
	const step = 0.02 // of a progress bar
	told := 0.0
	err = c.Transmit(context.Background(), file, signal.Message, signal.Seed, func(fraction float64) {
		if fraction >= told+step {
			told = fraction
			fmt.Println(fraction)
		}
	})
	return errors.Join(err, file.Close())
}
