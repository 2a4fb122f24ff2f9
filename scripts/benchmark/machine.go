//go:build linux

package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sys/cpu"
)

// hardware describes the machine, and how busy it is.
func hardware() string {
	model := runtime.GOARCH
	info, _ := os.ReadFile("/proc/cpuinfo") // without it there is only less to say
	if m := regexp.MustCompile(`(?s)cpu family\s*: (\d+).*?model name\s*: ([^\n]*)`).FindSubmatch(info); m != nil {
		model = fmt.Sprintf("%s (family %s)", m[2], m[1])
	}
	switch {
	case cpu.X86.HasAVX512F:
		model += " with AVX-512"
	case cpu.X86.HasAVX2:
		model += " with AVX2"
	}
	averages, _ := os.ReadFile("/proc/loadavg")
	load, _, _ := strings.Cut(string(averages), " ")
	return fmt.Sprintf("%s, %d cores, load %s at the start", model, runtime.NumCPU(), load)
}

// findPeers lists the versions of what these rows need, or says what to install.
func findPeers(ctx context.Context, chosen []row) (string, error) {
	var needed, missing []string
	for _, r := range chosen {
		needed = append(needed, r.needs...)
	}
	slices.Sort(needed)
	versions := []string{runtime.Version()}
	for _, name := range slices.Compact(needed) {
		out, _ := exec.CommandContext(ctx, "dpkg-query", "--show", "--showformat=${db:Status-Status} ${source:Upstream-Version}", name).Output()
		if version, ok := strings.CutPrefix(string(out), "installed "); ok {
			versions = append(versions, name+" "+version)
		} else {
			missing = append(missing, name)
		}
	}
	if missing != nil {
		return "", fmt.Errorf("some of the Debian packages that it needs are missing; run: sudo apt-get install %s", strings.Join(missing, " "))
	}
	return strings.Join(versions, ", "), nil
}
