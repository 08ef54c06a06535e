//go:build !purego

package dense

import "golang.org/x/sys/cpu"

// supported lists the kernel sets that this processor runs, fastest first.
func supported() []kernelSet {
	var sets []kernelSet
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		if cpu.X86.HasAVX512F {
			sets = append(sets, kernelSet{name: "avx512", lanes: 8, vectorBits: 512})
		}
		sets = append(sets, kernelSet{name: "avx2", lanes: 4, vectorBits: 256})
	}
	return append(sets, portable)
}

func (t *tile) multiply() {
	switch active.vectorBits {
	case 512:
		multiplyAVX512(t)
	case 256:
		multiplyAVX2(t)
	default:
		multiplyPortable(t)
	}
}

func eliminate(y []float64, depth int, x []float64, xStride int, b []float64, bStride int, scale float64) {
	if active.vectorBits == 0 {
		eliminatePortable(y, depth, x, xStride, b, bStride, scale)
	} else {
		eliminateAVX2(y, depth, x, xStride, b, bStride, scale)
	}
}

//go:noescape
func multiplyAVX512(t *tile)

//go:noescape
func multiplyAVX2(t *tile)

//go:noescape
func eliminateAVX2(y []float64, depth int, x []float64, xStride int, b []float64, bStride int, scale float64)
