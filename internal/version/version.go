// Package version tells which osmnet this is.
package version

// Number is the version of the source. It goes into every file's provenance,
// so it is the same however the program was built.
const Number = "0.2.0"
