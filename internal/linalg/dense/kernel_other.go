//go:build !amd64 || purego

package dense

func supported() []kernelSet { return []kernelSet{portable} }

func (t *tile) multiply() { multiplyPortable(t) }

func eliminate(y []float64, depth int, x []float64, xStride int, b []float64, bStride int, scale float64) {
	eliminatePortable(y, depth, x, xStride, b, bStride, scale)
}
