//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "kernels_amd64.h"

// AHEAD is the distance of prefetches: about a span, within which rows take turns.
#define AHEAD 8192

// DIVIDE divides (Y0, Y1) by the root of Y2.
#define DIVIDE \
	VSQRTPS Y2, Y2;     \
	VDIVPS  Y2, Y0, Y0; \
	VDIVPS  Y2, Y1, Y1

// func relaxAVX2(m *Matrix, x []Block, momentum, softness float32, lo, hi, stride int)
TEXT ·relaxAVX2(SB), NOSPLIT, $0-64
	MOVQ         m+0(FP), R8
	MOVQ         x_base+8(FP), SI
	MOVQ         $Block__size, R11
	VBROADCASTSS momentum+32(FP), Y13
	VBROADCASTSS softness+36(FP), Y14
	VBROADCASTSS one<>(SB), Y15
	MOVQ         lo+40(FP), R12
	MOVQ         stride+56(FP), R13

first:
	MOVQ R12, CX

row:
	IMUL3Q      $Block__size, CX, DI
	ADDQ        SI, DI
	PREFETCHT0  AHEAD(DI)
	ROW(0, SI, Block_Re(DI), Block_Im(DI), term, summed)
	VMOVAPS     Y14, Y2
	VFMADD231PS Y0, Y0, Y2
	VFMADD231PS Y1, Y1, Y2
	DIVIDE
	VSUBPS      Block_Re(DI), Y0, Y2
	VSUBPS      Block_Im(DI), Y1, Y3
	VFMADD231PS Y2, Y13, Y0
	VFMADD231PS Y3, Y13, Y1
	VMULPS      Y0, Y0, Y2
	VFMADD231PS Y1, Y1, Y2
	VMAXPS      Y15, Y2, Y2
	DIVIDE
	VMOVUPS     Y0, Block_Re(DI)
	VMOVUPS     Y1, Block_Im(DI)
	ADDQ        stride+56(FP), CX
	CMPQ        CX, hi+48(FP)
	JLT         row
	INCQ        R12
	DECQ        R13
	JNE         first
	VZEROUPPER
	RET

DATA one<>(SB)/4, $1.0
GLOBL one<>(SB), RODATA|NOPTR, $4
