package main

import (
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"

	"mm1filter/pipeline"
)

// longRun is how long a run lasts before its progress is shown unasked.
const longRun = time.Second

// A console is standard error, shared by warnings and the progress display.
type console struct {
	showFrom time.Time

	mu     sync.Mutex
	bar    *progressbar.ProgressBar
	line   line
	closed bool
}

func (c *console) warn(message string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.line.erase()
	fmt.Fprintln(os.Stderr, "mm1filter: warning:", message)
}

// show draws a bar, or a spinner if the input's size is unknown. A failure to draw does not matter to the run.
func (c *console) show(p pipeline.Progress) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.closed || time.Now().Before(c.showFrom) {
		return
	}
	description := fmt.Sprintf("%d rows", p.Rows)
	if c.bar == nil {
		total := p.Total + 1 // a bar that is full would end the display
		if p.Total == 0 {
			total = -1
		}
		c.line.Writer = os.Stderr
		c.bar = progressbar.NewOptions64(total,
			progressbar.OptionSetWriter(&c.line),
			progressbar.OptionSetDescription(description),
			progressbar.OptionThrottle(100*time.Millisecond),
			progressbar.OptionSetWidth(30),
			progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetElapsedTime(true),
			progressbar.OptionSetSpinnerChangeInterval(0),
		)
	}
	c.bar.Describe(description)
	_ = c.bar.Set64(p.Done)
}

// close takes the display off the screen for good.
func (c *console) close() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.line.erase()
	c.closed = true
}
