//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "kernels_amd64.h"

// START points R8 at the iterate, and SI, DI and R9 at its Y, Direction and Work.
// R11 is the size of a row of Blocks.
#define START \
	MOVQ   p+0(FP), R8;                \
	MOVQ   Iterate_Y(R8), SI;          \
	MOVQ   Iterate_Direction(R8), DI;  \
	MOVQ   Iterate_Work(R8), R9;       \
	IMUL3Q $Block__size, Iterate_width(R8), R11

// FIRST_BLOCK starts a loop over the blocks of row CX, which NEXT_BLOCK ends.
// R10 is the offset of a Block, R12 that of the row's end, and R13 points at the
// same column in row 0 of the vector.
#define FIRST_BLOCK(vector) \
	MOVQ  CX, R10;           \
	IMULQ R11, R10;          \
	LEAQ  (R10)(R11*1), R12; \
	MOVQ  vector, R13

#define NEXT_BLOCK(size, loop) \
	ADDQ $size, R13;        \
	ADDQ $Block__size, R10; \
	CMPQ R10, R12;          \
	JNE  loop

// ROUND_Y sets (Y8, Y9) to the block of Y in single precision. It uses Y7.
#define ROUND_Y \
	VCVTPD2PSY  (SI)(R10*2), X8;   \
	VCVTPD2PSY  32(SI)(R10*2), X7; \
	VINSERTF128 $1, X7, Y8, Y8;    \
	VCVTPD2PSY  64(SI)(R10*2), X9; \
	VCVTPD2PSY  96(SI)(R10*2), X7; \
	VINSERTF128 $1, X7, Y9, Y9

// ADD_DOT adds the products of two blocks to sum, lane by lane.
#define ADD_DOT(re1, im1, re2, im2, sum) \
	VFMADD231PS re1, re2, sum; \
	VFMADD231PS im1, im2, sum

// TOTAL sets X0 to the sum of v's eight numbers, in double precision.
#define TOTAL(v, low) \
	SPREAD_SUM(v); \
	VCVTSS2SD low, low, X0

// PREFETCH asks for the rows AHEAD. The processor's own prefetching loses track
// among so many streams.
#define PREFETCH \
	PREFETCHT0 AHEAD(DI)(R10*1);   \
	PREFETCHT0 AHEAD(R9)(R10*1);   \
	PREFETCHT0 (2*AHEAD)(SI)(R10*2); \
	PREFETCHT0 (2*AHEAD+64)(SI)(R10*2)

// MOVE adds alpha times quarter q of the direction to Y, and its squares to sum.
#define MOVE(q, sum) \
	VCVTPS2PD   (16*q)(DI)(R10*1), Y2;      \
	VFMADD213PD (32*q)(SI)(R10*2), Y15, Y2; \
	VMOVUPD     Y2, (32*q)(SI)(R10*2);      \
	VFMADD231PD Y2, Y2, sum

#define SCALE(q) \
	VMULPD  (32*q)(SI)(R10*2), Y0, Y1; \
	VMOVUPD Y1, (32*q)(SI)(R10*2)

#define AHEAD 2048

// func moveAVX2(p *Iterate, alpha float64, lo, hi int)
TEXT ·moveAVX2(SB), NOSPLIT, $0-32
	START
	VBROADCASTSD alpha+8(FP), Y15
	MOVQ         lo+16(FP), CX
	VMOVSD       one<>(SB), X14

row:
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	FIRST_BLOCK(SI)

move:
	PREFETCHT0 AHEAD(DI)(R10*1)
	PREFETCHT0 (2*AHEAD)(SI)(R10*2)
	PREFETCHT0 (2*AHEAD+64)(SI)(R10*2)
	MOVE(0, Y0)
	MOVE(1, Y1)
	MOVE(2, Y0)
	MOVE(3, Y1)
	NEXT_BLOCK(Wide__size, move)

	VADDPD       Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0
	VSQRTSD      X0, X0, X0
	VDIVSD       X0, X14, X0
	VBROADCASTSD X0, Y0
	FIRST_BLOCK(SI)

scale:
	SCALE(0)
	SCALE(1)
	SCALE(2)
	SCALE(3)
	NEXT_BLOCK(Wide__size, scale)
	INCQ CX
	CMPQ CX, hi+24(FP)
	JNE  row
	VZEROUPPER
	RET

// ADD_TERM adds (Y4 + i·Y5) times half h of the Wide at R13+2·AX to (re, im).
#define ADD_TERM(h, re, im) \
	VMOVUPD      (Wide_Re+32*h)(R13)(AX*2), Y6; \
	VMOVUPD      (Wide_Im+32*h)(R13)(AX*2), Y7; \
	VFMADD231PD  Y4, Y6, re;                    \
	VFMADD231PD  Y4, Y7, im;                    \
	VFNMADD231PD Y5, Y7, re;                    \
	VFMADD231PD  Y5, Y6, im

// RESIDUAL takes Y4 times a half of the row's own Wide from (low, high), and
// rounds the result into low.
#define RESIDUAL(half, low, x, high) \
	VFNMADD231PD half(SI)(R10*2), Y4, low;       \
	VFNMADD231PD (half+32)(SI)(R10*2), Y4, high; \
	VCVTPD2PSY   low, x;                         \
	VCVTPD2PSY   high, X7;                       \
	VINSERTF128  $1, X7, low, low

// func evaluateAVX2(p *Iterate, lo, hi int) Evaluation
TEXT ·evaluateAVX2(SB), NOSPLIT, $0-56
	START
	MOVQ   lo+8(FP), CX
	MOVQ   Iterate_index(R8), R14
	MOVQ   Iterate_value(R8), R15
	VXORPD X12, X12, X12          // value
	VXORPS Y13, Y13, Y13          // squared gradient
	VXORPS Y14, Y14, Y14          // overlap
	VXORPS Y15, Y15, Y15          // slope

row:
	VXORPS Y10, Y10, Y10 // the residual's component along Y
	VXORPS Y11, Y11, Y11 // that of the last Work
	FIRST_BLOCK(SI)

residual:
	PREFETCH
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3

	// BX and DX count half entries, as an address cannot scale by 16.
	MOVQ       Iterate_start(R8), AX
	MOVL       (AX)(CX*4), BX
	MOVL       4(AX)(CX*4), DX
	ADDQ       BX, BX
	ADDQ       DX, DX
	PREFETCHT0 AHEAD(R15)(BX*8)
	CMPQ       BX, DX
	JEQ        gathered

entry:
	MOVL         (R14)(BX*2), AX
	IMULQ        R11, AX
	VBROADCASTSD (R15)(BX*8), Y4
	VBROADCASTSD 8(R15)(BX*8), Y5
	ADD_TERM(0, Y0, Y1)
	ADD_TERM(1, Y2, Y3)
	ADDQ         $2, BX
	CMPQ         BX, DX
	JNE          entry

gathered:
	MOVQ         Iterate_Multipliers(R8), BX
	VBROADCASTSD (BX)(CX*8), Y4
	RESIDUAL(Wide_Re, Y0, X0, Y2)
	RESIDUAL(Wide_Im, Y1, X1, Y3)
	ROUND_Y
	ADD_DOT(Y0, Y1, Y8, Y9, Y10)
	ADD_DOT(Block_Re(R9)(R10*1), Block_Im(R9)(R10*1), Y8, Y9, Y11)
	ADD_DOT(Block_Re(R9)(R10*1), Block_Im(R9)(R10*1), Y0, Y1, Y14)
	VMOVUPS      Y0, Block_Re(R9)(R10*1)
	VMOVUPS      Y1, Block_Im(R9)(R10*1)
	NEXT_BLOCK(Wide__size, residual)

	SPREAD_SUM(Y10)
	VFNMADD231PS Y10, Y11, Y14
	VCVTSS2SD    X10, X10, X0
	VADDSD       X0, X4, X0
	VMOVSD       X0, (BX)(CX*8)
	VADDSD       X0, X12, X12
	VXORPD       X1, X1, X1
	VSUBSD       X0, X1, X0
	VCVTSD2SS    X0, X0, X0
	MOVQ         (Iterate_hessian+Matrix_Diagonal)(R8), AX
	VMOVSS       X0, (AX)(CX*4)
	FIRST_BLOCK(R9)

whiten:
	ROUND_Y
	VFNMADD213PS Block_Re(R9)(R10*1), Y10, Y8
	VFNMADD213PS Block_Im(R9)(R10*1), Y10, Y9
	ADD_DOT(Block_Re(DI)(R10*1), Block_Im(DI)(R10*1), Y8, Y9, Y15)
	ROW(Iterate_forward, R13, Y8, Y9, term, summed)
	VMOVUPS      Y0, Block_Re(R9)(R10*1)
	VMOVUPS      Y1, Block_Im(R9)(R10*1)
	ADD_DOT(Y0, Y1, Y0, Y1, Y13)
	NEXT_BLOCK(Block__size, whiten)
	INCQ         CX
	CMPQ         CX, hi+16(FP)
	JNE          row

	VMOVSD X12, ret_Value+24(FP)
	TOTAL(Y13, X13)
	VMOVSD X0, ret_SquaredGradient+32(FP)
	TOTAL(Y14, X14)
	VMOVSD X0, ret_Overlap+40(FP)
	TOTAL(Y15, X15)
	VMOVSD X0, ret_Slope+48(FP)
	VZEROUPPER
	RET

// The last kernel descends.
#undef AHEAD
#define AHEAD (-2048)

// func steerAVX2(p *Iterate, beta float32, lo, hi int) float64
TEXT ·steerAVX2(SB), NOSPLIT, $0-40
	START
	VBROADCASTSS beta+8(FP), Y15
	MOVQ         hi+24(FP), CX
	VXORPS       Y14, Y14, Y14   // curvature

row:
	DECQ   CX
	VXORPS Y10, Y10, Y10 // the direction's component along Y
	FIRST_BLOCK(R9)

combine:
	PREFETCH
	ROW(Iterate_backward, R13, Block_Re(R9)(R10*1), Block_Im(R9)(R10*1), backwardTerm, solved)
	VMOVUPS     Y0, Block_Re(R9)(R10*1)
	VMOVUPS     Y1, Block_Im(R9)(R10*1)
	VFMSUB231PS Block_Re(DI)(R10*1), Y15, Y0
	VFMSUB231PS Block_Im(DI)(R10*1), Y15, Y1
	VMOVUPS     Y0, Block_Re(DI)(R10*1)
	VMOVUPS     Y1, Block_Im(DI)(R10*1)
	ROUND_Y
	ADD_DOT(Y0, Y1, Y8, Y9, Y10)
	NEXT_BLOCK(Block__size, combine)

	SPREAD_SUM(Y10)
	FIRST_BLOCK(DI)

project:
	ROUND_Y
	VFNMADD213PS Block_Re(DI)(R10*1), Y10, Y8
	VFNMADD213PS Block_Im(DI)(R10*1), Y10, Y9
	VMOVUPS      Y8, Block_Re(DI)(R10*1)
	VMOVUPS      Y9, Block_Im(DI)(R10*1)
	ROW(Iterate_hessian, R13, Y8, Y9, hessianTerm, multiplied)
	ADD_DOT(Y0, Y1, Y8, Y9, Y14)
	NEXT_BLOCK(Block__size, project)
	CMPQ         CX, lo+16(FP)
	JNE          row

	TOTAL(Y14, X14)
	VMOVSD X0, ret+32(FP)
	VZEROUPPER
	RET

DATA one<>(SB)/8, $1.0
GLOBL one<>(SB), RODATA|NOPTR, $8
