//go:build linux

package main

import (
	"context"
	"fmt"
	"os/exec"
	"regexp"
	"strconv"

	"github.com/iqbook/iqbook/internal/system/proc"
)

// roomWaits is how e2e's test of a room reports them.
var roomWaits = regexp.MustCompile(`the wait for a cell was ([\d.]+) s at the median, ([\d.]+) s on average`)

// room has eight learners run the first lesson at once, on today's program and on its peer's.
func (b *bench) room(ctx context.Context) (result, error) {
	programs, err := b.releaseAndToday(ctx)
	if err != nil {
		return result{}, err
	}
	r := result{title: "eight learners run every cell of the first lesson at once, with no pause"}
	var medians, means []float64
	for _, program := range [][2]string{{release, programs[0]}, {"iqbook", programs[1]}} {
		printed, err := proc.Output(ctx, exec.Command("go", "test", "-count=1", "-v", "-tags=full", "./e2e", "-run=^TestEightLearnersAtOnce$", "-program="+program[1]))
		found := roomWaits.FindSubmatch(printed)
		if err != nil || found == nil {
			return result{}, fmt.Errorf("the room failed on %s (%w):\n%s", program[0], err, printed)
		}
		median, _ := strconv.ParseFloat(string(found[1]), 64)
		mean, _ := strconv.ParseFloat(string(found[2]), 64)
		r.figure(program[0], "a cell takes %.2f s at the median, and %.2f s on average", median, mean)
		medians, means = append(medians, median), append(means, mean)
	}
	r.judge("of the wait on "+release+", at the median", medians[1]/medians[0], atMost(0.6))
	r.judge("of the wait on "+release+", on average", means[1]/means[0], atMost(0.6))
	return r, nil
}
