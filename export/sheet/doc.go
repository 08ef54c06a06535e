// Package sheet writes a timing sheet: a CSV file with a row for each signal,
// which gives its streets, offset, phases, movements and degrees of saturation,
// and says which inputs are synthetic.
//
// No street name can run as a formula in a spreadsheet. A sheet with letters
// outside ASCII starts with a byte-order mark, by which Excel knows UTF-8.
package sheet
