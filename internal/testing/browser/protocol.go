package browser

import (
	"encoding/json"
	"fmt"
	"time"
)

// A message is a command, a reply or an event. Each ends with a zero byte.
type message struct {
	ID        int             `json:"id"`
	SessionID string          `json:"sessionId,omitempty"`
	Method    string          `json:"method"`
	Params    json.RawMessage `json:"params"`
	Result    json.RawMessage `json:"result,omitempty"`
	Error     json.RawMessage `json:"error,omitempty"`
}

// call sends a command with parameters in JSON, and stores its reply in result, unless that is nil.
func (b *Browser) call(method, params string, result any) {
	if b.err != nil {
		return
	}
	b.calls++
	command, err := json.Marshal(message{ID: b.calls, SessionID: b.session, Method: method, Params: json.RawMessage(params)})
	b.fail(err)
	_, err = b.commands.Write(append(command, 0))
	b.fail(err)
	b.fail(b.replies.SetReadDeadline(time.Now().Add(patience)))
	var reply message
	for reply.ID != b.calls && b.err == nil {
		reply = b.receive()
	}
	switch {
	case b.err != nil:
		b.err = fmt.Errorf("%s %s: %w", method, params, b.err)
	case reply.Error != nil:
		b.err = fmt.Errorf("%s %s: %s", method, params, reply.Error)
	case result != nil:
		b.err = json.Unmarshal(reply.Result, result)
	}
}

// receive reads one message, and takes note of it if it is an event.
func (b *Browser) receive() message {
	var m message
	data, err := b.reader.ReadBytes(0)
	if b.fail(err); err != nil {
		return m
	}
	b.fail(json.Unmarshal(data[:len(data)-1], &m))
	switch m.Method {
	case "Page.loadEventFired":
		b.loaded = true
	case "Network.requestWillBeSent":
		var event struct{ Request struct{ URL string } }
		b.fail(json.Unmarshal(m.Params, &event))
		b.Requests = append(b.Requests, event.Request.URL)
	case "Runtime.exceptionThrown":
		b.Complaints = append(b.Complaints, string(m.Params))
	case "Log.entryAdded":
		var event struct{ Entry struct{ Level, Text string } }
		b.fail(json.Unmarshal(m.Params, &event))
		if event.Entry.Level == "error" {
			b.Complaints = append(b.Complaints, event.Entry.Text)
		}
	}
	return m
}
