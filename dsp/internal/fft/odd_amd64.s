//go:build !purego

#include "textflag.h"
#include "vector_amd64.h"

// The odd radices share these. A part is the bytes between a butterfly's inputs, R8, and a run
// those between its outputs, R10. The first input is in Y0, the sums of the others' pairs in Y1 to Y3,
// and j times their differences in Y4 to Y6.
#define ODD_START \
	MOVQ    dst_base+0(FP), DI; \
	MOVQ    src_base+24(FP), SI; \
	MOVQ    twiddles_base+48(FP), DX; \
	MOVQ    butterflies+72(FP), CX; \
	MOVQ    stride+80(FP), R10; \
	MOVQ    roots+88(FP), BX; \
	SHLQ    $4, R10; \
	MOVQ    R10, R8; \
	IMULQ   CX, R8; \
	LEAQ    (R8)(R8*2), R9; \
	LEAQ    (R10)(R10*2), R11; \
	VMOVUPD signs<>(SB), Y14

#define PAIR(a, b, sum, turned) \
	VMOVUPD   a, Y7; \
	VMOVUPD   b, Y8; \
	VADDPD    Y8, Y7, sum; \
	VSUBPD    Y8, Y7, Y7; \
	VPERMILPD $5, Y7, Y7; \
	VXORPD    Y14, Y7, turned

#define COS(k) (32*k-32)(BX)
#define SIN(k) (32*k+64)(BX)

// Starts the even part of two outputs in Y7, and their odd part in Y8.
#define FIRST_TERM(k) \
	VMOVAPD     Y0, Y7; \
	VFMADD231PD COS(k), Y1, Y7; \
	VMULPD      SIN(k), Y4, Y8

#define TERM(k, sum, turned, with) \
	VFMADD231PD COS(k), sum, Y7; \
	with        SIN(k), turned, Y8

#define PLUS VFMADD231PD
#define MINUS VFNMADD231PD

#define TWIDDLED(z, output, to) \
	VBROADCASTSD (16*output-16)(DX), Y10; \
	VBROADCASTSD (16*output-8)(DX), Y11; \
	MULTIPLY(z, Y10, Y11, Y12); \
	VMOVUPD      Y12, to

#define OUTPUTS(low, lowTo, high, highTo) \
	VSUBPD Y8, Y7, Y9; \
	VADDPD Y8, Y7, Y7; \
	TWIDDLED(Y9, low, lowTo); \
	TWIDDLED(Y7, high, highTo)

#define ODD_END(radix) \
	ADDQ   $32, SI; \
	ADDQ   $32, DI; \
	SUBQ   $32, AX; \
	JNZ    along; \
	IMUL3Q $(radix-1), R10, AX; \
	ADDQ   AX, DI; \
	ADDQ   $(16*radix-16), DX; \
	DECQ   CX; \
	JNZ    run; \
	VZEROUPPER; \
	RET

// func radix3Vector(dst, src, twiddles []complex128, butterflies, stride int, roots *roots)
TEXT ·radix3Vector(SB), NOSPLIT, $0-96
	ODD_START

run:
	MOVQ R10, AX

along:
	VMOVUPD (SI), Y0
	PAIR((SI)(R8*1), (SI)(R8*2), Y1, Y4)
	VADDPD  Y1, Y0, Y7
	VMOVUPD Y7, (DI)
	FIRST_TERM(1)
	OUTPUTS(1, (DI)(R10*1), 2, (DI)(R10*2))
	ODD_END(3)

// func radix5Vector(dst, src, twiddles []complex128, butterflies, stride int, roots *roots)
TEXT ·radix5Vector(SB), NOSPLIT, $0-96
	ODD_START

run:
	MOVQ R10, AX

along:
	VMOVUPD (SI), Y0
	PAIR((SI)(R8*1), (SI)(R8*4), Y1, Y4)
	PAIR((SI)(R8*2), (SI)(R9*1), Y2, Y5)
	VADDPD  Y1, Y0, Y7
	VADDPD  Y2, Y7, Y7
	VMOVUPD Y7, (DI)
	FIRST_TERM(1)
	TERM(2, Y2, Y5, PLUS)
	OUTPUTS(1, (DI)(R10*1), 4, (DI)(R10*4))
	FIRST_TERM(2)
	TERM(1, Y2, Y5, MINUS)
	OUTPUTS(2, (DI)(R10*2), 3, (DI)(R11*1))
	ODD_END(5)

// func radix7Vector(dst, src, twiddles []complex128, butterflies, stride int, roots *roots)
TEXT ·radix7Vector(SB), NOSPLIT, $0-96
	ODD_START
	LEAQ (R8)(R8*4), R12
	LEAQ (R10)(R10*4), R13

run:
	MOVQ R10, AX

along:
	VMOVUPD (SI), Y0
	PAIR((SI)(R8*1), (SI)(R9*2), Y1, Y4)
	PAIR((SI)(R8*2), (SI)(R12*1), Y2, Y5)
	PAIR((SI)(R9*1), (SI)(R8*4), Y3, Y6)
	VADDPD  Y1, Y0, Y7
	VADDPD  Y3, Y2, Y8
	VADDPD  Y8, Y7, Y7
	VMOVUPD Y7, (DI)
	FIRST_TERM(1)
	TERM(2, Y2, Y5, PLUS)
	TERM(3, Y3, Y6, PLUS)
	OUTPUTS(1, (DI)(R10*1), 6, (DI)(R11*2))
	FIRST_TERM(2)
	TERM(3, Y2, Y5, MINUS)
	TERM(1, Y3, Y6, MINUS)
	OUTPUTS(2, (DI)(R10*2), 5, (DI)(R13*1))
	FIRST_TERM(3)
	TERM(1, Y2, Y5, MINUS)
	TERM(2, Y3, Y6, PLUS)
	OUTPUTS(3, (DI)(R11*1), 4, (DI)(R10*4))
	ODD_END(7)
