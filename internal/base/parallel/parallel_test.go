package parallel

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"testing"
)

func squares(failFrom int) func() func(int) (int, error) {
	return func() func(int) (int, error) {
		return func(piece int) (int, error) {
			if piece >= failFrom {
				return 0, fmt.Errorf("piece %d", piece)
			}
			return piece * piece, nil
		}
	}
}

func TestResultsAndTheFirstErrorComeInOrderOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, cores := range []int{1, 2, 3, 16} {
		runtime.GOMAXPROCS(cores)
		for count, wantErr := range map[int]string{0: "<nil>", 1: "<nil>", 5: "<nil>", 500: "piece 5"} {
			var got []int
			err := InOrder(t.Context(), count, squares(5), func(_, square int) { got = append(got, square) })
			if want := []int{0, 1, 4, 9, 16}[:min(count, 5)]; !slices.Equal(got, want) || fmt.Sprint(err) != wantErr {
				t.Errorf("%d pieces on %d cores: got %v, %v", count, cores, got, err)
			}
		}
	}
}

func TestCancellingStopsTheWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	last := 0
	err := InOrder(ctx, 1<<30, squares(1<<30), func(piece, _ int) {
		if last = piece; piece == 3 {
			cancel()
		}
	})
	if !errors.Is(err, context.Canceled) || last != 3 {
		t.Errorf("got %v after piece %d", err, last)
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "piece 5" {
			t.Errorf("recovered %v", cause)
		}
	}()
	_ = InOrder(t.Context(), 20, func() func(int) (int, error) {
		return func(piece int) (int, error) {
			if piece == 5 {
				panic("piece 5")
			}
			return piece, nil
		}
	}, func(int, int) {})
}
