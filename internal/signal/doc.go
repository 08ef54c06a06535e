// Package signal reads a network as traffic meets it. [Join] puts a solution in
// force. [NewLayout] then spells out what a network may leave unsaid, so that
// the delay model and every export see the same movements, lanes, right of way
// and lights.
package signal
