// A Block is two registers: the real parts, then the imaginary parts. A Wide is
// four, and lies at twice the offset.

// SPREAD_SUM puts the sum of v's eight numbers in each of them. It uses Y7.
#define SPREAD_SUM(v) \
	VPERM2F128 $1, v, v, Y7; \
	VADDPS     Y7, v, v;     \
	VPERMILPS  $0x4e, v, Y7; \
	VADDPS     Y7, v, v;     \
	VPERMILPS  $0xb1, v, Y7; \
	VADDPS     Y7, v, v

// ROW sets (Y0, Y1) to row CX of the matrix at the offset m from R8, times the
// vector at x, whose rows are R11 bytes apart. The diagonal multiplies (re, im)
// instead. Four sums run side by side, to hide the latency of FMA. It uses AX,
// BX, DX, Y2 to Y7 and two labels, and prefetches the terms AHEAD.
#define ROW(m, x, re, im, term, summed) \
	MOVQ         (m+Matrix_Diagonal)(R8), AX;  \
	VBROADCASTSS (AX)(CX*4), Y4;               \
	VMULPS       re, Y4, Y0;                   \
	VMULPS       im, Y4, Y1;                   \
	VXORPS       Y2, Y2, Y2;                   \
	VXORPS       Y3, Y3, Y3;                   \
	MOVQ         (m+Matrix_Start)(R8), AX;     \
	IMUL3Q       $Term__size, (AX)(CX*8), BX;  \
	IMUL3Q       $Term__size, 8(AX)(CX*8), DX; \
	ADDQ         (m+Matrix_Terms)(R8), BX;     \
	ADDQ         (m+Matrix_Terms)(R8), DX;     \
	PREFETCHT0   AHEAD(BX);                    \
	CMPQ         BX, DX;                       \
	JEQ          summed;                       \
term:                                          \
	MOVL         Term_Col(BX), AX;             \
	IMULQ        R11, AX;                      \
	VBROADCASTSS Term_Re(BX), Y4;              \
	VBROADCASTSS Term_Im(BX), Y5;              \
	VMOVUPS      Block_Re(x)(AX*1), Y6;        \
	VMOVUPS      Block_Im(x)(AX*1), Y7;        \
	VFMADD231PS  Y4, Y6, Y0;                   \
	VFMADD231PS  Y4, Y7, Y1;                   \
	VFMADD231PS  Y5, Y7, Y2;                   \
	VFMADD231PS  Y5, Y6, Y3;                   \
	ADDQ         $Term__size, BX;              \
	CMPQ         BX, DX;                       \
	JNE          term;                         \
summed:                                        \
	VSUBPS       Y2, Y0, Y0;                   \
	VADDPS       Y3, Y1, Y1
