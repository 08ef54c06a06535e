// Package report writes a network and its solution as one HTML page that works
// offline: the plans compared by delay, stops and queue cost, a map with each
// signal's phases and movements, and the time-space diagram of any corridor.
//
// The page holds its own script, style and data, and its content security
// policy forbids every request.
package report
