package columnar

import "testing"

func TestBadCellsSurviveEachConversion(t *testing.T) {
	_, own := firstBatch(t, []byte("name,t\nx,1\ny,soon\n"))
	_, want := own.Numbers(1, false)
	if len(want) != 1 || want[0].Row != 1 || want[0].Reason == "" {
		t.Fatalf("the bad cells are %v, want one in row 1", want)
	}
	for name, batch := range map[string]Batch{"a format's": own, "the caller's": struct{ Batch }{own}} {
		values, bad := Rows{Batch: batch}.forFormat().Batch.Numbers(1, false)
		if values[0] != 1 || len(bad) != 1 || BadCell(bad[0]) != want[0] {
			t.Errorf("%s batch gives %v and %v", name, values, bad)
		}
	}
}
