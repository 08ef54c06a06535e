// Package lanes holds the kernels of the solvers' inner loops. They work on
// eight complex numbers at a time: the columns of a low-rank factor, or eight
// candidate solutions side by side. In single precision those fill a cache line.
//
// Each kernel has a portable form, and one in AVX2 that is chosen at run time.
// The two agree up to rounding.
package lanes

// Count is the number of lanes in a block.
const Count = 8

// A Block is eight complex numbers.
type Block struct{ Re, Im [Count]float32 }

// At returns the number in a lane.
func (b *Block) At(lane int) complex128 {
	return complex(float64(b.Re[lane]), float64(b.Im[lane]))
}

// Set rounds v and stores it in a lane.
func (b *Block) Set(lane int, v complex128) {
	b.Re[lane], b.Im[lane] = float32(real(v)), float32(imag(v))
}

// Scale multiplies all lanes by a factor.
func (b *Block) Scale(factor float32) { b.combine(factor, 0, b) }

// BlocksFor returns the number of blocks that hold the given number of lanes.
func BlocksFor(lanes int) int { return (lanes + Count - 1) / Count }

// SquaredLength returns the sum of the squared moduli in some blocks.
func SquaredLength(v []Block) float64 {
	var sum float32
	for b := range v {
		sum += v[b].dot(&v[b])
	}
	return float64(sum)
}

// A Wide is a [Block] in double precision, for what a proof rests on.
type Wide struct{ Re, Im [Count]float64 }
