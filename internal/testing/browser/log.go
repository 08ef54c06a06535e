package browser

import (
	"slices"
	"sync"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// A pageLog collects a page's events, which arrive on a goroutine of chromedp's.
type pageLog struct {
	mu                   sync.Mutex
	requests, complaints []string
}

func (l *pageLog) record(event any) {
	l.mu.Lock()
	defer l.mu.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		l.requests = append(l.requests, e.Request.URL)
	case *runtime.EventExceptionThrown:
		l.complaints = append(l.complaints, (&chromedp.ExceptionError{ExceptionDetails: e.ExceptionDetails}).Error())
	case *log.EventEntryAdded:
		if e.Entry.Level == log.EntryLevelError {
			l.complaints = append(l.complaints, e.Entry.Text)
		}
	}
}

func (l *pageLog) clear() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.requests, l.complaints = nil, nil
}

// Requests lists the addresses that the page has asked for, its own included.
func (b *Browser) Requests() []string {
	b.log.mu.Lock()
	defer b.log.mu.Unlock()
	return slices.Clone(b.log.requests)
}

// Complaints lists the page's uncaught exceptions and logged errors.
func (b *Browser) Complaints() []string {
	b.log.mu.Lock()
	defer b.log.mu.Unlock()
	return slices.Clone(b.log.complaints)
}
