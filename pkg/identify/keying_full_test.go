//go:build full

package identify

func init() { keyedSeeds = 2 }
