//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The vector that starts 8·n bytes in selects all but the last n lanes.
DATA laneMask<>+0(SB)/8, $-1
DATA laneMask<>+8(SB)/8, $-1
DATA laneMask<>+16(SB)/8, $-1
DATA laneMask<>+24(SB)/8, $-1
GLOBL laneMask<>(SB), RODATA|NOPTR, $64

// The tile is 4 rows of up to 3 vectors, summed in Y0 to Y11.
//
//	DI          the tile
//	AX, R11     a column of A, and the step to the next
//	R8-R10      offsets of rows 1 to 3 in it; those past the last repeat it
//	BX, DX      a row of B, and the step to the next; later the same for C
//	CX          steps left; later rows left
//	Y12-Y14     the row of B
//	SI          the address of the mask for the last vector

#define EACH_ROW(DO) \
	DO((AX), Y0, Y1, Y2); \
	DO((AX)(R8*1), Y3, Y4, Y5); \
	DO((AX)(R9*1), Y6, Y7, Y8); \
	DO((AX)(R10*1), Y9, Y10, Y11)

#define ZERO(a, s0, s1, s2) VXORPD s0, s0, s0; VXORPD s1, s1, s1; VXORPD s2, s2, s2

#define LOAD_LAST(b, v) VMOVUPD (SI), v; VMASKMOVPD b, v, v
#define LOAD1 LOAD_LAST((BX), Y12)
#define LOAD2 VMOVUPD (BX), Y12; LOAD_LAST(32(BX), Y13)
#define LOAD3 VMOVUPD (BX), Y12; VMOVUPD 32(BX), Y13; LOAD_LAST(64(BX), Y14)
#define LOAD_FULL VMOVUPD (BX), Y12; VMOVUPD 32(BX), Y13; VMOVUPD 64(BX), Y14

#define SUM1(a, s0, s1, s2) VBROADCASTSD a, Y15; VFMADD231PD Y12, Y15, s0
#define SUM2(a, s0, s1, s2) SUM1(a, s0, s1, s2); VFMADD231PD Y13, Y15, s1
#define SUM3(a, s0, s1, s2) SUM2(a, s0, s1, s2); VFMADD231PD Y14, Y15, s2

// These add alpha, in Y15, times a sum to C. The mask is in Y14.
#define ADD(s, c) VFMADD213PD c, Y15, s; VMOVUPD s, c
#define ADD_LAST(s, c) VMASKMOVPD c, Y14, Y13; VFMADD213PD Y13, Y15, s; VMASKMOVPD s, Y14, c
#define NEXT_ROW ADDQ DX, BX; DECQ CX; JZ done

#define STORE1(a, s0, s1, s2) ADD_LAST(s0, (BX)); NEXT_ROW
#define STORE2(a, s0, s1, s2) ADD(s0, (BX)); ADD_LAST(s1, 32(BX)); NEXT_ROW
#define STORE3(a, s0, s1, s2) ADD(s0, (BX)); ADD(s1, 32(BX)); ADD_LAST(s2, 64(BX)); NEXT_ROW
#define STORE_FULL(a, s0, s1, s2) ADD(s0, (BX)); ADD(s1, 32(BX)); ADD(s2, 64(BX)); NEXT_ROW

#define POINT_AT_C \
	MOVQ tile_c(DI), BX; \
	MOVQ tile_cStride(DI), DX; \
	SHLQ $3, DX; \
	MOVQ tile_rows(DI), CX

#define MULTIPLY(loop, LOAD, SUM, STORE) \
loop: \
	LOAD; \
	EACH_ROW(SUM); \
	ADDQ R11, AX; \
	ADDQ DX, BX; \
	DECQ CX; \
	JNZ  loop; \
	VMOVUPD (SI), Y14; \
	VBROADCASTSD tile_alpha(DI), Y15; \
	POINT_AT_C; \
	EACH_ROW(STORE)

// With the row stride in SI and the rows in CX, OFFSET finds that of a row.
#define OFFSET(row, previous, offset) \
	LEAQ    (previous)(SI*8), offset; \
	CMPQ    CX, $row; \
	CMOVQLE previous, offset

// MASK turns a number of columns into the address of their last vector's mask.
#define MASK(cols, scratch) \
	NEGQ cols; \
	ANDQ $3, cols; \
	LEAQ laneMask<>(SB), scratch; \
	LEAQ (scratch)(cols*8), cols

// func multiplyAVX2(t *tile)
TEXT ·multiplyAVX2(SB), NOSPLIT, $0-8
	MOVQ t+0(FP), DI

	POINT_AT_C

prefetch:
	PREFETCHT0 (BX)
	PREFETCHT0 88(BX)
	ADDQ       DX, BX
	DECQ       CX
	JNZ        prefetch

	MOVQ tile_rows(DI), CX
	MOVQ tile_aRowStride(DI), SI
	XORQ AX, AX
	OFFSET(1, AX, R8)
	OFFSET(2, R8, R9)
	OFFSET(3, R9, R10)

	MOVQ tile_cols(DI), SI
	MASK(SI, AX)

	MOVQ tile_a(DI), AX
	MOVQ tile_aColStride(DI), R11
	SHLQ $3, R11
	MOVQ tile_b(DI), BX
	MOVQ tile_bStride(DI), DX
	SHLQ $3, DX
	MOVQ tile_depth(DI), CX
	EACH_ROW(ZERO)

	MOVQ tile_cols(DI), R12
	CMPQ R12, $4
	JLE  one
	CMPQ R12, $8
	JLE  two
	CMPQ R12, $12
	JLT  three
	MULTIPLY(full, LOAD_FULL, SUM3, STORE_FULL)
	MULTIPLY(three, LOAD3, SUM3, STORE3)
	MULTIPLY(two, LOAD2, SUM2, STORE2)
	MULTIPLY(one, LOAD1, SUM1, STORE1)

done:
	VZEROUPPER
	RET

// EACH_TERM runs DO with a value of x in Y12 and the matching row of B at BX.
#define EACH_TERM(loop, test, DO) \
	MOVQ R10, AX; \
	MOVQ R12, BX; \
	MOVQ R9, CX; \
	JMP  test; \
loop: \
	VBROADCASTSD (AX), Y12; \
	DO; \
	ADDQ R11, AX; \
	ADDQ R13, BX; \
test: \
	DECQ CX; \
	JGE  loop

#define EACH_VECTOR(DO) DO(0, Y0); DO(32, Y1); DO(64, Y2); DO(96, Y3); DO(128, Y4); DO(160, Y5)
#define GET(at, v) VMOVUPD at(DI), v
#define SUBTRACT(at, v) VFNMADD231PD at(BX), Y12, v
#define PUT(at, v) VMULPD Y15, v, v; VMOVUPD v, at(DI)
#define SUBTRACT_WIDE EACH_VECTOR(SUBTRACT)
#define SUBTRACT_NARROW VMASKMOVPD (BX), Y14, Y13; VFNMADD231PD Y13, Y12, Y0

// It takes 24 values of y at a time, and then 4, masked. R8 counts those left.
//
// func eliminateAVX2(y []float64, depth int, x []float64, xStride int, b []float64, bStride int, scale float64)
TEXT ·eliminateAVX2(SB), NOSPLIT, $0-104
	MOVQ         y_base+0(FP), DI
	MOVQ         y_len+8(FP), R8
	MOVQ         depth+24(FP), R9
	MOVQ         x_base+32(FP), R10
	MOVQ         xStride+56(FP), R11
	MOVQ         b_base+64(FP), R12
	MOVQ         bStride+88(FP), R13
	VBROADCASTSD scale+96(FP), Y15
	SHLQ         $3, R11
	SHLQ         $3, R13
	VMOVUPD      laneMask<>(SB), Y14

wide:
	CMPQ R8, $24
	JLT  narrow
	EACH_VECTOR(GET)
	EACH_TERM(wideLoop, wideTest, SUBTRACT_WIDE)
	EACH_VECTOR(PUT)
	ADDQ $192, DI
	ADDQ $192, R12
	SUBQ $24, R8
	JMP  wide

narrow:
	TESTQ   R8, R8
	JLE     done
	CMPQ    R8, $4
	JGE     masked
	MOVQ    R8, SI
	MASK(SI, AX)
	VMOVUPD (SI), Y14

masked:
	VMASKMOVPD (DI), Y14, Y0
	EACH_TERM(narrowLoop, narrowTest, SUBTRACT_NARROW)
	VMULPD     Y15, Y0, Y0
	VMASKMOVPD Y0, Y14, (DI)
	ADDQ       $32, DI
	ADDQ       $32, R12
	SUBQ       $4, R8
	JMP        narrow

done:
	VZEROUPPER
	RET
