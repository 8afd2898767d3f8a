package mm1

// UtilizationAvg is the mean share of [0, T] in which the server is busy.
func (b *Batch) UtilizationAvg(_, out []float64) { copy(out, b.moments().BusyAvg[:]) }

// MeanQAvg is the average of the mean number waiting over [0, T].
func (b *Batch) MeanQAvg(_, out []float64) {
	m := b.moments()
	for row, q := range b.queues {
		if out[row] = max(m.MeanAvg[row]-m.BusyAvg[row], 0); q.steady() {
			out[row] = m.MeanQ[row]
		}
	}
}

// MeanWaitAvg is the mean wait of a customer who arrives at a random time in [0, T].
func (b *Batch) MeanWaitAvg(_, out []float64) { b.waits(&b.moments().MeanAvg, out) }
