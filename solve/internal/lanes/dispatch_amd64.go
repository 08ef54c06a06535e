//go:build !purego

package lanes

import "golang.org/x/sys/cpu"

func init() {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		kernels = kernelSet{moveAVX2, evaluateAVX2, steerAVX2, relaxAVX2}
	}
}

func moveAVX2(p *Iterate, alpha float64, lo, hi int)
func evaluateAVX2(p *Iterate, lo, hi int) Evaluation
func steerAVX2(p *Iterate, beta float32, lo, hi int) float64
func relaxAVX2(m *Matrix, x []Block, momentum, softness float32, lo, hi, stride int)
