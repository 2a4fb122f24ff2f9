//go:build !full

package satellite

const seeds = 20
