package overpass

import (
	"bytes"
	"fmt"
	"html"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// longestErrorPage is how much of an answer is searched for an error's text.
const longestErrorPage = 16 << 10

var (
	// Overpass's own error pages are XHTML, with an XML declaration.
	htmlPage       = regexp.MustCompile(`(?i)^\x{feff}?\s*(<\?xml[^>]*>\s*)?<(!doctype html|html)`)
	errorParagraph = regexp.MustCompile(`(?s)Error</strong>:(.*?)</p>`)
	markup         = regexp.MustCompile(`(?is)<head\b.*?</head>|<[^>]*>`)
)

// refusal words an answer that is no map, from the start of its body.
func refusal(response *http.Response, body []byte) error {
	if moved, err := response.Location(); err == nil {
		return fmt.Errorf("has moved to %.200q; if you trust that address, give it with --endpoint", moved.Redacted())
	}
	status, reason := response.StatusCode, errorText(body)
	answer := fmt.Sprintf("%d %s", status, http.StatusText(status))
	if status == http.StatusOK {
		answer = "an error page"
	}
	if reason != "" {
		answer += fmt.Sprintf(": %.300q", reason)
	}
	// The dispatcher names its reason in the text, and may send it under any status.
	dispatcher := func(name string) bool { return strings.Contains(reason, "request_read_and_idx::"+name) }
	busy := &busyError{answer: answer, retryAfter: response.Header.Get("Retry-After")}
	switch {
	case status == http.StatusTooManyRequests, status == http.StatusNotAcceptable, dispatcher("rate_limited"), dispatcher("duplicate_query"):
		busy.leastWait = coolDown
		return busy
	case status == http.StatusBadGateway, status == http.StatusServiceUnavailable, status == http.StatusGatewayTimeout, dispatcher("timeout"):
		return busy
	}
	return fmt.Errorf("answered with %s; check --endpoint, which usually ends in /api/interpreter, or try later", answer)
}

// errorText returns the errors that a page lists, or else all its text, as one line.
func errorText(page []byte) string {
	var listed [][]byte
	for _, match := range errorParagraph.FindAllSubmatch(page, -1) {
		listed = append(listed, match[1])
	}
	if listed != nil {
		page = bytes.Join(listed, []byte(" "))
	}
	return strings.Join(strings.Fields(html.UnescapeString(markup.ReplaceAllString(string(page), " "))), " ")
}

// A busyError is an answer that asks the client to come back later.
type busyError struct {
	answer     string
	retryAfter string
	leastWait  time.Duration
}

func (e *busyError) Error() string { return "is busy (" + e.answer + ")" }

// wait returns the pause that the server asks for, or else the one given.
func (e *busyError) wait(pause time.Duration) time.Duration {
	if seconds, err := strconv.ParseUint(e.retryAfter, 10, 32); err == nil {
		pause = time.Duration(seconds) * time.Second
	} else if date, err := http.ParseTime(e.retryAfter); err == nil {
		pause = time.Until(date)
	}
	return max(pause, e.leastWait)
}
