package check

import (
	"encoding/xml"
	"errors"
	"strings"
	"testing"
)

func FuzzJUnitIsXMLWhateverACellPrinted(f *testing.F) {
	f.Add("]]></failure><a b=\"&amp;\x00\x1b[31m\xff\ufffe\uffff\r\nmore")
	f.Fuzz(func(t *testing.T, printed string) {
		data, err := NewReport([]Result{
			{Job: Job{Name: printed}, Notes: []string{printed}},
			{Job: Job{Name: "wrong"}, Err: &Failure{Notebook: "wrong", Cause: "a < b\n" + printed}},
			{Job: Job{Name: "unread"}, Err: errors.New(printed)},
		}, Options{}).JUnit()
		var got struct {
			Suite junitSuite `xml:"testsuite"`
		}
		if err := errors.Join(err, xml.Unmarshal(data, &got)); err != nil {
			t.Fatalf("%v in %s", err, data)
		}
		s := got.Suite
		if s.Tests != 3 || len(s.Cases) != 3 || s.Failures != 1 || s.Errors != 1 || s.Cases[0].Failure != nil || s.Cases[2].Error == nil ||
			s.Cases[1].Failure.Message != "wrong: a < b" || strings.ContainsAny(string(data), "\x00\x1b") {
			t.Errorf("got %s", data)
		}
	})
}
