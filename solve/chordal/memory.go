package chordal

import (
	"errors"
	"fmt"

	"github.com/osmnet/osmnet/internal/machine/memory"
	"github.com/osmnet/osmnet/internal/machine/parallel"
	"github.com/osmnet/osmnet/solve"
	"github.com/osmnet/osmnet/solve/chordal/internal/cliquetree"
	"github.com/osmnet/osmnet/solve/chordal/internal/normal"
)

// ErrTooLarge is wrapped by the error for a matrix whose cliques would take
// more memory than [solve.Settings.MemoryLimit], or than the machine has.
var ErrTooLarge = errors.New("too large for the chordal method")

// memoryNeeded estimates the bytes that a solve on the tree takes.
func memoryNeeded(tree cliquetree.Tree, threads int) float64 {
	const (
		// Seven blocks of the iteration; the completion and the proof are a triangle each.
		perBlockEntry = 8 * 16
		perClique     = 1 << 10
		perThread     = 2 << 20 // for the dense kernels to pack their operands
	)
	bytes := normal.Bytes(tree, threads) + perThread*float64(parallel.Threads(threads))
	for _, c := range tree {
		bytes += perClique + perBlockEntry*float64(len(c.Vertices)*len(c.Vertices))
	}
	return bytes
}

func memoryLimit(settings solve.Settings) float64 {
	if settings.MemoryLimit > 0 {
		return float64(settings.MemoryLimit)
	}
	return float64(memory.Available())
}

// checkMemory refuses a tree that needs more memory than a solve may take.
func checkMemory(tree cliquetree.Tree, settings solve.Settings) error {
	needed := memoryNeeded(tree, settings.Threads)
	if needed <= float64(settings.MemoryLimit) || (settings.MemoryLimit <= 0 && memory.Fits(needed)) {
		return nil
	}
	return fmt.Errorf("%w: cliques of up to %d vertices need at least %s of memory, and it may take %s; use the low-rank method (--method lowrank)",
		ErrTooLarge, tree.Omega(), memory.Format(needed), memory.Format(memoryLimit(settings)))
}
