package lanes

import "math"

func movePortable(p *Iterate, alpha float64, lo, hi int) {
	for i := lo; i < hi; i++ {
		row, direction := p.Row(i), p.Direction[i*p.width:]
		var square float64
		for b := range row {
			y, e := &row[b], &direction[b]
			for l := range Count {
				y.Re[l] += alpha * float64(e.Re[l])
				y.Im[l] += alpha * float64(e.Im[l])
				square += y.Re[l]*y.Re[l] + y.Im[l]*y.Im[l]
			}
		}
		scaleRow(row, 1/math.Sqrt(square))
	}
}

func evaluatePortable(p *Iterate, lo, hi int) (e Evaluation) {
	for i := lo; i < hi; i++ {
		first, end := i*p.width, (i+1)*p.width
		var radial, overlap, lastRadial float32
		for b := first; b < end; b++ {
			residual, y, last := p.residual(i, b-first), p.Y[b].rounded(), &p.Work[b]
			radial, overlap, lastRadial = radial+residual.dot(&y), overlap+residual.dot(last), lastRadial+y.dot(last)
			*last = residual
		}
		p.Multipliers[i] += float64(radial)
		p.hessian.Diagonal[i] = float32(-p.Multipliers[i])
		e.Value += p.Multipliers[i]
		e.Overlap += float64(overlap - radial*lastRadial)
		for b := first; b < end; b++ {
			y, w := p.Y[b].rounded(), &p.Work[b]
			w.combine(1, -radial, &y)
			e.Slope += float64(w.dot(&p.Direction[b]))
			*w = p.forward.row(i, w, p.Work[b-first:], p.width)
			e.SquaredGradient += float64(w.dot(w))
		}
	}
	return e
}

// residual returns a block of row i of SY. It rounds only the result, which is
// therefore accurate however much cancels.
func (p *Iterate) residual(i, block int) Block {
	var sum Wide
	add := func(a complex128, row int) {
		re, im, y := real(a), imag(a), &p.Y[row*p.width+block]
		for l := range Count {
			sum.Re[l] += re*y.Re[l] - im*y.Im[l]
			sum.Im[l] += re*y.Im[l] + im*y.Re[l]
		}
	}
	for k := p.start[i]; k < p.start[i+1]; k++ {
		add(p.value[k], int(p.index[k]))
	}
	add(complex(-p.Multipliers[i], 0), i)
	return sum.rounded()
}

func steerPortable(p *Iterate, beta float32, lo, hi int) (curvature float64) {
	for i := hi - 1; i >= lo; i-- {
		first, end := i*p.width, (i+1)*p.width
		var radial float32
		for b := first; b < end; b++ {
			y, w, e := p.Y[b].rounded(), &p.Work[b], &p.Direction[b]
			*w = p.backward.row(i, w, p.Work[b-first:], p.width)
			e.combine(beta, -1, w)
			radial += e.dot(&y)
		}
		for b := first; b < end; b++ {
			y, e := p.Y[b].rounded(), &p.Direction[b]
			e.combine(1, -radial, &y)
			product := p.hessian.row(i, e, p.Direction[b-first:], p.width)
			curvature += float64(e.dot(&product))
		}
	}
	return curvature
}

func relaxPortable(m *Matrix, x []Block, momentum, softness float32, lo, hi, stride int) {
	for first := lo; first < lo+stride; first++ {
		for i := first; i < hi; i += stride {
			best := m.row(i, &x[i], x, 1)
			best.divide(softness, 0)
			x[i].combine(-momentum, 1+momentum, &best)
			x[i].divide(0, 1)
		}
	}
}

// row returns Diagonal[i]·own plus the terms of row i times x.
func (m *Matrix) row(i int, own *Block, x []Block, width int) (sum Block) {
	for l := range Count {
		sum.Re[l], sum.Im[l] = m.Diagonal[i]*own.Re[l], m.Diagonal[i]*own.Im[l]
	}
	for _, t := range m.Terms[m.Start[i]:m.Start[i+1]] {
		v := &x[int(t.Col)*width]
		for l := range Count {
			sum.Re[l] += t.Re*v.Re[l] - t.Im*v.Im[l]
			sum.Im[l] += t.Re*v.Im[l] + t.Im*v.Re[l]
		}
	}
	return sum
}

// divide divides each lane by the root of its squared modulus plus extra, or of least if that is more.
func (b *Block) divide(extra, least float32) {
	for l := range Count {
		scale := 1 / float32(math.Sqrt(float64(max(b.Re[l]*b.Re[l]+b.Im[l]*b.Im[l]+extra, least))))
		b.Re[l] *= scale
		b.Im[l] *= scale
	}
}

// combine sets b to own·b + other·x.
func (b *Block) combine(own, other float32, x *Block) {
	for l := range Count {
		b.Re[l], b.Im[l] = own*b.Re[l]+other*x.Re[l], own*b.Im[l]+other*x.Im[l]
	}
}

// dot returns the real part of bᴴx.
func (b *Block) dot(x *Block) (sum float32) {
	for l := range Count {
		sum += b.Re[l]*x.Re[l] + b.Im[l]*x.Im[l]
	}
	return sum
}

func (w *Wide) rounded() (b Block) {
	for l := range Count {
		b.Re[l], b.Im[l] = float32(w.Re[l]), float32(w.Im[l])
	}
	return b
}

func scaleRow(row []Wide, factor float64) {
	for b := range row {
		for l := range Count {
			row[b].Re[l] *= factor
			row[b].Im[l] *= factor
		}
	}
}
