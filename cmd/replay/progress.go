package main

import (
	"cmp"
	"os"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// withProgress does some work. If that takes over a second and standard error
// is a terminal, it shows a bar, or a spinner until the work reports a total. The
// bar has an estimate of the time left, and a.phase in place of the label, if that is set.
func (a *app) withProgress(label string, work func(report func(done, total int64)) error) error {
	file, ok := a.stderr.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return work(nil)
	}
	var done, total atomic.Int64
	stop := make(chan struct{})
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		var bar *progressbar.ProgressBar
		began := time.Now()
		for wait := time.Second; ; wait = 100 * time.Millisecond {
			select {
			case <-stop:
				if bar != nil {
					_ = bar.Clear() // a bar that fails to draw harms nothing
				}
				return
			case <-time.After(wait):
			}
			if size := total.Load(); bar == nil || size > 0 && bar.GetMax64() != size {
				if size == 0 {
					size = -1
				}
				bar = progressbar.NewOptions64(size, progressbar.OptionSetWriter(file), progressbar.OptionSetDescription(label),
					progressbar.OptionSetWidth(15), progressbar.OptionSetElapsedTime(false), progressbar.OptionSetPredictTime(false), progressbar.OptionSetSpinnerChangeInterval(0))
			}
			bar.Describe(cmp.Or(valueOf(a.phase.Load()), label) + timeLeft(time.Since(began), done.Load(), total.Load()))
			_ = bar.Set64(min(done.Load(), max(total.Load()-1, 0)))
		}
	}()
	defer func() {
		close(stop)
		<-stopped
	}()
	return work(func(d, t int64) {
		done.Store(d)
		total.Store(t)
	})
}

// timeLeft extends the pace so far, once there is enough of it.
func timeLeft(spent time.Duration, done, total int64) string {
	if total == 0 || done < total/50+1 {
		return ""
	}
	left := time.Duration(float64(spent) * float64(max(0, total-done)) / float64(done))
	return ", about " + (left + time.Second).Truncate(time.Second).String() + " left"
}
