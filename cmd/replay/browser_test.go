package main

import (
	"context"
	"net/url"
	"os"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// browse returns a context in which chromedp drives a new browser.
func browse(t *testing.T) context.Context {
	t.Helper()
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]), chromedp.ExecPath(installed(t, "chromium")), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(t.Context()), 2*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return ctx
}

// tab is a browser's tab for one file.
type tab struct {
	t       *testing.T
	ctx     context.Context
	address string

	mu       sync.Mutex
	requests []string
	console  []any
}

func newTab(t *testing.T, path string) *tab {
	t.Helper()
	b := &tab{t: t, ctx: browse(t), address: (&url.URL{Scheme: "file", Path: path}).String()}
	err := chromedp.Listen(b.ctx, func(event any) {
		b.mu.Lock()
		defer b.mu.Unlock()
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			b.requests = append(b.requests, e.Request.URL)
		case *log.EventEntryAdded, *runtime.EventExceptionThrown, *runtime.EventConsoleAPICalled:
			b.console = append(b.console, e)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// load opens the file in a window of so many pixels across.
func (b *tab) load(width int64) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, chromedp.EmulateViewport(width, 800), chromedp.Navigate(b.address)); err != nil {
		b.t.Fatal(err)
	}
}

// evaluate returns the value of a script's last statement.
func evaluate[T any](b *tab, script string) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script))
	if err != nil {
		b.t.Fatalf("%s: %v", script, err)
	}
	return value
}

// expectQuiet checks that the page has written nothing to the console, and has asked for no other file.
func (b *tab) expectQuiet() {
	b.t.Helper()
	// Events come in order, so once this one is in, so is any from the page.
	evaluate[int](b, `console.error("the test's own"), 0`)
	for b.mu.Lock(); len(b.console) == 0 && b.ctx.Err() == nil; b.mu.Lock() {
		b.mu.Unlock()
		time.Sleep(10 * time.Millisecond)
	}
	defer b.mu.Unlock()
	if _, own := b.console[0].(*runtime.EventConsoleAPICalled); !own || len(b.console) != 1 || !slices.Equal(slices.Compact(b.requests), []string{b.address}) {
		b.t.Errorf("the console has %+v, and the page asked for %q", b.console, b.requests)
	}
}
