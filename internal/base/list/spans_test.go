package list_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/list"
)

func TestBestRunIsTheBestOfAllRuns(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		scores, step := make([]float64, random.IntN(20)), 1+random.IntN(4)
		for i := range scores {
			scores[i] = float64(random.IntN(9) - 4)
		}
		totals := []float64{0}
		for from := range scores {
			for to := from; to <= len(scores); to += step {
				totals = append(totals, floats.Sum(scores[from:to]))
			}
		}
		start, end, total := list.BestRun(scores, step)
		if total != slices.Max(totals) || total != floats.Sum(scores[start:end]) || (end-start)%step != 0 {
			t.Fatalf("%v in steps of %d: %d to %d makes %v, want %v", scores, step, start, end, total, slices.Max(totals))
		}
	}
}

func ExampleJoinSpans() {
	bursts := []struct{ Start, End int }{{Start: 0, End: 40}, {Start: 45, End: 90}, {Start: 200, End: 250}}
	fmt.Println(list.JoinSpans(bursts, 10))
	// Output: [{0 90} {200 250}]
}
