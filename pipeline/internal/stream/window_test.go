package stream

import "testing"

func TestWindowAdmitsByCostAndByCount(t *testing.T) {
	const chunks = 10
	for cost, want := range map[int64]int{0: chunks, memoryBudget / 5: 5, 10 * memoryBudget: 2} {
		w := newWindow(chunks)
		taken, err := w.reserve(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		w.release(taken, cost)
		got := 0
		for w.room.TryAcquire(w.estimate.Load()) {
			got++
		}
		if got != want {
			t.Errorf("admits %d chunks of %d bytes, want %d", got, cost, want)
		}
	}
}
