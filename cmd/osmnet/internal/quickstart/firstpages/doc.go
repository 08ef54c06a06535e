// Package firstpages puts the first part of the heap on huge pages, which spares
// the libraries' initialisation half of its page faults. It imports nothing but
// syscall, so that it is initialised before them.
package firstpages
