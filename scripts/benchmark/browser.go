//go:build linux

package main

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/chromedp/chromedp"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/testing/livepage"
	"github.com/iqbook/iqbook/lessons"
)

// browserLessons are the first, the five write-ups, and the heaviest of those on the air.
var browserLessons = []string{"start", "yellow6", "modulator", "ofdm", "doppler", "wavebird", "fm"}

// browser is the row cells, in Chromium. Each lesson has a new browser, so its first cell is the cold one, and is left out.
func (b *bench) browser(ctx context.Context) (result, error) {
	tools, err := ensureTools(ctx)
	if err != nil {
		return result{}, err
	}
	chosen := slices.DeleteFunc(lessons.All(), func(l lesson.Lesson) bool { return !slices.Contains(browserLessons, l.Name) })
	if err := livepage.Build(ctx, b.path("site"), lessons.All(), chosen, os.Stderr); err != nil {
		return result{}, err
	}
	server := httptest.NewServer(http.FileServer(http.Dir(b.path("site"))))
	defer server.Close()

	r := result{title: "the cells of seven lessons in Chromium, from Run to the last output"}
	var notes []string
	var mostMemory float64
	course, err := b.besideOneLiners(ctx, &r, tools, chosen, func(l lesson.Lesson) ([]timedCell, error) {
		cells, megabytes, err := browserCells(ctx, server.URL, l)
		if err != nil {
			return nil, err
		}
		mostMemory, notes = max(mostMemory, megabytes), append(notes, fmt.Sprintf("%s %.1f s, %.0f MB", l.Name, cells[0].seconds, megabytes))
		return cells[1:], nil
	})
	if err != nil {
		return result{}, err
	}
	r.figure("the first cell; the tab", "%s", strings.Join(notes, "; "))
	r.judge("times the one-line cell, for the median cell", median(course, itsRatio), atMost(5))
	r.judge("megabytes in the largest tab", mostMemory, atMost(1000))
	return r, nil
}

// browserCells times a lesson's cells with its solutions in place, and returns the most memory that its tab held.
func browserCells(ctx context.Context, site string, l lesson.Lesson) (cells []timedCell, megabytes float64, err error) {
	blank, err := notebook.Generate(lessons.All(), l, notebook.Blanks)
	solved, solvedErr := notebook.Generate(lessons.All(), l, notebook.Solutions)
	if err = cmp.Or(err, solvedErr); err != nil {
		return nil, 0, err
	}
	ctx, stop, err := livepage.StartChromium(ctx)
	if err != nil {
		return nil, 0, err
	}
	defer stop()
	tab := livepage.Chromium{Context: ctx}
	page := site + "/" + strings.Replace(notebook.FileNames(lessons.All())[l.Name], ".ipynb", ".html", 1)
	if err := cmp.Or(tab.Visit(site), livepage.Store(tab, livepage.Edits(blank, solved)), tab.Visit(page)); err != nil {
		return nil, 0, err
	}
	for i := range blank.CodeCells() {
		ran, err := livepage.Run(tab, i)
		if err != nil || ran.Failed {
			return nil, 0, fmt.Errorf("cell %d of %s failed: %v", i+1, l.Name, cmp.Or[any](err, ran.Text()))
		}
		cells = append(cells, timedCell{name: fmt.Sprintf("%s [%d]", l.Name, i+1), seconds: ran.Seconds})
	}
	return cells, largestRenderer(chromedp.FromContext(ctx).Browser.Process().Pid), nil
}

var peakMemory = regexp.MustCompile(`VmHWM:\s+(\d+) kB`)

// largestRenderer returns the peak, in megabytes, of the largest process under pid that holds a tab, with its workers.
func largestRenderer(pid int) (megabytes float64) {
	read := func(path string) string {
		text, _ := os.ReadFile(path) // a process that has gone holds nothing
		return string(text)
	}
	folder := fmt.Sprintf("/proc/%d/", pid)
	if peak := peakMemory.FindStringSubmatch(read(folder + "status")); peak != nil && strings.Contains(read(folder+"cmdline"), "--type=renderer") {
		kibibytes, _ := strconv.ParseFloat(peak[1], 64)
		megabytes = kibibytes * 1024 / 1e6
	}
	lists, _ := filepath.Glob(folder + "task/*/children")
	for _, list := range lists {
		for child := range strings.FieldsSeq(read(list)) {
			id, _ := strconv.Atoi(child)
			megabytes = max(megabytes, largestRenderer(id))
		}
	}
	return megabytes
}
