// Package list holds the small steps on a slice that package slices lacks.
package list

import (
	"cmp"
	"math"
	"slices"
)

// Range returns count whole numbers, from first upwards.
func Range(first, count int) []int {
	numbers := make([]int, count)
	for i := range numbers {
		numbers[i] = first + i
	}
	return numbers
}

// Map returns what convert makes of each item. It is never nil.
func Map[In, Out any](items []In, convert func(In) Out) []Out {
	converted := make([]Out, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// Count returns how many of the items are the one wanted.
func Count[T comparable](items []T, wanted T) (count int) {
	for _, item := range items {
		if item == wanted {
			count++
		}
	}
	return count
}

// Kinds returns how many different items there are.
func Kinds[T cmp.Ordered](items []T) int {
	return len(slices.Compact(slices.Sorted(slices.Values(items))))
}

// Commonest returns the item that comes most often, and how often. A tie goes to the earliest.
func Commonest[T comparable](items []T) (winner T, copies int) {
	counts := map[T]int{}
	for _, item := range items {
		counts[item]++
	}
	for _, item := range items {
		if counts[item] > copies {
			winner, copies = item, counts[item]
		}
	}
	return winner, copies
}

// Best returns the first of the choices with the highest score. There must be one.
func Best[T any](choices []T, score func(T) float64) T {
	best, most := choices[0], math.Inf(-1)
	for _, choice := range choices {
		if s := score(choice); s > most {
			best, most = choice, s
		}
	}
	return best
}

// Rank sorts the items in place, the highest score first. Those that tie keep their order.
func Rank[T any, S cmp.Ordered](items []T, score func(T) S) {
	slices.SortStableFunc(items, func(a, b T) int { return cmp.Compare(score(b), score(a)) })
}

// Distinct keeps, in order, up to count items that are not alike to one already kept.
func Distinct[T any](items []T, count int, alike func(kept, next T) bool) (kept []T) {
	for _, next := range items {
		if len(kept) < count && !slices.ContainsFunc(kept, func(k T) bool { return alike(k, next) }) {
			kept = append(kept, next)
		}
	}
	return kept
}

// Quantile returns the value that a share of them lie below, from 0 to under 1. There must be one at least.
func Quantile(values []float64, share float64) float64 {
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	return sorted[int(share*float64(len(sorted)))]
}

// Median returns the middle value, or the greater of the middle two. There must be one at least.
func Median(values []float64) float64 { return Quantile(values, 0.5) }
