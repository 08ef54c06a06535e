package lanes

// A kernelSet is one implementation of the kernels. Each needs at least one row,
// and leaves the checking of lengths to its caller.
type kernelSet struct {
	move     func(p *Iterate, alpha float64, lo, hi int)
	evaluate func(p *Iterate, lo, hi int) Evaluation
	steer    func(p *Iterate, beta float32, lo, hi int) float64
	relax    func(m *Matrix, x []Block, momentum, softness float32, lo, hi, stride int)
}

var portable = kernelSet{movePortable, evaluatePortable, steerPortable, relaxPortable}

// kernels is the set in use, which start-up replaces where the processor allows.
var kernels = portable
