package units

import "testing"

func TestReadNote(t *testing.T) {
	perHour := Note{Unit: Hour, Per: true}
	for name, want := range map[string]Note{
		"AHT (s)": {Unit: Second}, "AHT (in minutes)": {Unit: Minute}, "AHT (s/call)": {Unit: Second},
		"lambda [1/h]": perHour, "lambda (calls per hour)": perHour, "mu (h^-1)": perHour,
		"AHT (mm:ss)": {Clock: MinutesSeconds}, "AHT (hh:mm:ss)": {}, "servers (n)": {}, "(s)": {}, "t": {},
		"t (weeks)": {Other: "week"}, "mu (per week)": {Per: true, Other: "week"}, "lambda (per 30 min)": {Per: true, Other: "30 min"},
	} {
		if got := ReadNote(name); got != want {
			t.Errorf("%q gives %+v, want %+v", name, got, want)
		}
	}
}
