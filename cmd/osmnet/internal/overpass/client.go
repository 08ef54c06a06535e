// Package overpass downloads a region's roads from an Overpass API server.
//
// It keeps to the rules for the public servers: it names itself, states a time
// limit, sends one request at a time, and waits before it asks a busy server again.
// See https://dev.overpass-api.de/overpass-doc/en/preface/commons.html.
package overpass

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/osmnet/osmnet/internal/version"
)

const (
	userAgent = "osmnet/" + version.Number + " (traffic signal offsets)"
	// queueTime allows for the time that a server holds a request before it starts on it.
	queueTime = 30 * time.Second
	// longestWait is the most that a server may ask the client to wait.
	longestWait = 10 * time.Minute
	// maxAnswer, in bytes, is twice what the public servers allow a user in a day.
	maxAnswer = 2 << 30
)

// A Client asks one server.
type Client struct {
	// Endpoint is the address of the server's interpreter.
	Endpoint *url.URL
	// Timeout is how long the server may work on a query.
	Timeout time.Duration
	// Retries is how often to ask again after status 429 or 504. The pause is what
	// the server asks for, or else RetryWait, doubled each time.
	Retries   int
	RetryWait time.Duration
	// Notify, if not nil, is told why there is a pause or a further request.
	Notify func(message string)
}

// ParseEndpoint reads the address of an interpreter.
func ParseEndpoint(text string) (*url.URL, error) {
	u, err := url.Parse(text)
	if err != nil || (u.Scheme != "http" && u.Scheme != "https") || u.Host == "" {
		return nil, errors.New("this is no web address; give one such as https://HOST/api/interpreter")
	}
	return u, nil
}

func (c *Client) notify(format string, args ...any) {
	if c.Notify != nil {
		c.Notify(fmt.Sprintf(format, args...))
	}
}

// A busyError is an answer that asks the client to come back later.
type busyError struct {
	status     int
	retryAfter string
}

func (e *busyError) Error() string {
	return fmt.Sprintf("is busy (%d %s)", e.status, http.StatusText(e.status))
}

// wait returns the pause that the server asks for, or else the fallback.
func (e *busyError) wait(fallback time.Duration) time.Duration {
	if seconds, err := strconv.ParseUint(e.retryAfter, 10, 32); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(e.retryAfter); err == nil {
		return max(time.Until(date), 0)
	}
	return fallback
}

// download copies the answer to a query to w.
func (c *Client) download(ctx context.Context, query string, w io.Writer) error {
	backoff := min(c.RetryWait, longestWait)
	for tries := 1; ; tries++ {
		err := c.ask(ctx, query, w)
		busy, isBusy := errors.AsType[*busyError](err)
		switch {
		case err == nil || ctx.Err() != nil:
			return ctx.Err()
		case !isBusy:
			return fmt.Errorf("%s %w", c.Endpoint.Host, err)
		}
		wait := busy.wait(backoff)
		if tries > c.Retries || wait > longestWait {
			return fmt.Errorf("%s %w at request %d; try later, with a smaller region, or with another --endpoint", c.Endpoint.Host, err, tries)
		}
		c.notify("%s %v; asking again in %v", c.Endpoint.Host, err, wait.Round(time.Millisecond))
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(wait):
		}
		backoff = min(2*backoff, longestWait)
	}
}

// httpClient follows only redirects that keep the query: the others turn a POST into a GET.
var httpClient = &http.Client{CheckRedirect: func(next *http.Request, via []*http.Request) error {
	if next.Method != http.MethodPost || len(via) >= 5 {
		return http.ErrUseLastResponse
	}
	return nil
}}

// ask makes one request. Its errors follow the server's name.
func (c *Client) ask(ctx context.Context, query string, w io.Writer) error {
	// A large answer may take long, so the limit is on silence and not on the whole.
	patience := c.Timeout + min(c.Timeout, queueTime)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	watchdog := time.AfterFunc(patience, cancel)
	defer watchdog.Stop()

	err := c.exchange(ctx, query, writerFunc(func(p []byte) (int, error) {
		watchdog.Reset(patience)
		return w.Write(p)
	}))
	if err != nil && ctx.Err() != nil {
		return fmt.Errorf("timed out: it sent nothing for %v; try later, or with a smaller region or a longer --timeout", patience)
	}
	return err
}

func (c *Client) exchange(ctx context.Context, query string, w io.Writer) error {
	form := url.Values{"data": {query}}.Encode()
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, c.Endpoint.String(), strings.NewReader(form))
	if err != nil {
		return fmt.Errorf("cannot be asked: %w", err)
	}
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	request.Header.Set("User-Agent", userAgent)
	response, err := httpClient.Do(request)
	if err != nil {
		return fmt.Errorf("cannot be reached: %w; check the network and --endpoint", errors.Unwrap(err))
	}
	defer response.Body.Close() //nolint:errcheck // It was only read.
	if response.StatusCode != http.StatusOK {
		return refusal(response)
	}
	switch n, err := io.Copy(w, io.LimitReader(response.Body, maxAnswer+1)); {
	case err != nil:
		return fmt.Errorf("did not deliver its whole answer: %w; try again", err)
	case n > maxAnswer:
		return fmt.Errorf("sent more than the limit of %d bytes; download an extract of so large a region", int64(maxAnswer))
	}
	return nil
}

var (
	errorParagraph = regexp.MustCompile(`(?s)Error</strong>:(.*?)</p>`)
	markup         = regexp.MustCompile(`<[^>]*>`)
)

// refusal words an answer whose status is not 200.
func refusal(response *http.Response) error {
	status := response.StatusCode
	if status == http.StatusTooManyRequests || status == http.StatusGatewayTimeout {
		return &busyError{status, response.Header.Get("Retry-After")}
	}
	if moved, err := response.Location(); err == nil {
		return fmt.Errorf("has moved to %.200q; if you trust that address, give it with --endpoint", moved.Redacted())
	}
	body, _ := io.ReadAll(io.LimitReader(response.Body, 16<<10))
	if match := errorParagraph.FindSubmatch(body); match != nil {
		body = match[1]
	}
	reason := strings.Join(strings.Fields(markup.ReplaceAllString(string(body), " ")), " ")
	return fmt.Errorf("answered %d %s (%.200q); check --endpoint, which usually ends in /api/interpreter, or try later",
		status, http.StatusText(status), reason)
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }
