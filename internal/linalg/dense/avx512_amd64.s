//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The tile is 8 rows of up to 3 vectors, summed in Z0 to Z23.
//
//	DI          the tile
//	AX, R15     a column of A, and the step to the next
//	R8-R14      offsets of rows 1 to 7 in it; those past the last repeat it
//	BX, DX      a row of B, and the step to the next; later the same for C
//	CX          steps left; later rows left
//	Z24-Z26     the row of B
//	K1          the columns in use in the last vector

#define EACH_ROW(DO) \
	DO((AX), Z0, Z1, Z2); \
	DO((AX)(R8*1), Z3, Z4, Z5); \
	DO((AX)(R9*1), Z6, Z7, Z8); \
	DO((AX)(R10*1), Z9, Z10, Z11); \
	DO((AX)(R11*1), Z12, Z13, Z14); \
	DO((AX)(R12*1), Z15, Z16, Z17); \
	DO((AX)(R13*1), Z18, Z19, Z20); \
	DO((AX)(R14*1), Z21, Z22, Z23)

#define ZERO(a, s0, s1, s2) VPXORQ s0, s0, s0; VPXORQ s1, s1, s1; VPXORQ s2, s2, s2

#define LOAD1 VMOVUPD.Z (BX), K1, Z24
#define LOAD2 VMOVUPD (BX), Z24; VMOVUPD.Z 64(BX), K1, Z25
#define LOAD3 VMOVUPD (BX), Z24; VMOVUPD 64(BX), Z25; VMOVUPD.Z 128(BX), K1, Z26

#define SUM1(a, s0, s1, s2) VBROADCASTSD a, Z27; VFMADD231PD Z24, Z27, s0
#define SUM2(a, s0, s1, s2) SUM1(a, s0, s1, s2); VFMADD231PD Z25, Z27, s1
#define SUM3(a, s0, s1, s2) SUM2(a, s0, s1, s2); VFMADD231PD Z26, Z27, s2

// These add alpha, in Z27, times a sum to C.
#define ADD(s, c) VFMADD213PD c, Z27, s; VMOVUPD s, c
#define ADD_LAST(s, c) VFMADD213PD c, Z27, K1, s; VMOVUPD s, K1, c
#define NEXT_ROW ADDQ DX, BX; DECQ CX; JZ done

#define STORE1(a, s0, s1, s2) ADD_LAST(s0, (BX)); NEXT_ROW
#define STORE2(a, s0, s1, s2) ADD(s0, (BX)); ADD_LAST(s1, 64(BX)); NEXT_ROW
#define STORE3(a, s0, s1, s2) ADD(s0, (BX)); ADD(s1, 64(BX)); ADD_LAST(s2, 128(BX)); NEXT_ROW

#define POINT_AT_C \
	MOVQ tile_c(DI), BX; \
	MOVQ tile_cStride(DI), DX; \
	SHLQ $3, DX; \
	MOVQ tile_rows(DI), CX

#define MULTIPLY(loop, LOAD, SUM, STORE) \
loop: \
	LOAD; \
	EACH_ROW(SUM); \
	ADDQ R15, AX; \
	ADDQ DX, BX; \
	DECQ CX; \
	JNZ  loop; \
	VBROADCASTSD tile_alpha(DI), Z27; \
	POINT_AT_C; \
	EACH_ROW(STORE)

// With the row stride in SI and the rows in CX, OFFSET finds that of a row.
#define OFFSET(row, previous, offset) \
	LEAQ    (previous)(SI*8), offset; \
	CMPQ    CX, $row; \
	CMOVQLE previous, offset

// func multiplyAVX512(t *tile)
TEXT ·multiplyAVX512(SB), NOSPLIT, $0-8
	MOVQ t+0(FP), DI

	POINT_AT_C

prefetch:
	PREFETCHT0 (BX)
	PREFETCHT0 64(BX)
	PREFETCHT0 128(BX)
	PREFETCHT0 184(BX)
	ADDQ       DX, BX
	DECQ       CX
	JNZ        prefetch

	MOVQ  tile_cols(DI), CX
	NEGQ  CX
	ANDQ  $7, CX
	MOVL  $0xff, AX
	SHRL  CX, AX
	KMOVW AX, K1

	MOVQ tile_rows(DI), CX
	MOVQ tile_aRowStride(DI), SI
	XORQ AX, AX
	OFFSET(1, AX, R8)
	OFFSET(2, R8, R9)
	OFFSET(3, R9, R10)
	OFFSET(4, R10, R11)
	OFFSET(5, R11, R12)
	OFFSET(6, R12, R13)
	OFFSET(7, R13, R14)

	MOVQ tile_a(DI), AX
	MOVQ tile_aColStride(DI), R15
	SHLQ $3, R15
	MOVQ tile_b(DI), BX
	MOVQ tile_bStride(DI), DX
	SHLQ $3, DX
	MOVQ tile_depth(DI), CX
	EACH_ROW(ZERO)

	CMPQ tile_cols(DI), $8
	JLE  one
	CMPQ tile_cols(DI), $16
	JLE  two
	MULTIPLY(three, LOAD3, SUM3, STORE3)
	MULTIPLY(two, LOAD2, SUM2, STORE2)
	MULTIPLY(one, LOAD1, SUM1, STORE1)

done:
	VZEROUPPER
	RET
