//go:build !purego

#include "textflag.h"
#include "vector_amd64.h"

// The kernels of portable.go in AVX2 and FMA. A Y register holds two complex numbers,
// each as its real part and then its imaginary part.

// Four-point butterflies on the inputs at SI, R8 bytes apart, with R9 = 3·R8. The
// twiddles are in Y8 to Y13, and the results come in Y0 to Y3.
#define BUTTERFLY \
	VMOVUPD   (SI), Y0; \
	VMOVUPD   (SI)(R8*1), Y1; \
	VMOVUPD   (SI)(R8*2), Y2; \
	VMOVUPD   (SI)(R9*1), Y3; \
	VADDPD    Y2, Y0, Y4; \
	VSUBPD    Y2, Y0, Y5; \
	VADDPD    Y3, Y1, Y6; \
	VSUBPD    Y3, Y1, Y7; \
	VPERMILPD $5, Y7, Y7; \
	VXORPD    Y14, Y7, Y7; \
	VADDPD    Y6, Y4, Y0; \
	VSUBPD    Y6, Y4, Y4; \
	VSUBPD    Y7, Y5, Y6; \
	VADDPD    Y7, Y5, Y5; \
	MULTIPLY(Y6, Y8, Y9, Y1); \
	MULTIPLY(Y4, Y10, Y11, Y2); \
	MULTIPLY(Y5, Y12, Y13, Y3)

// Loads a twiddle of two neighbouring butterflies, which lie 48 bytes apart.
#define TWO_TWIDDLES(at, x, re, im) \
	VMOVUPD     at(DX), x; \
	VINSERTF128 $1, (at+48)(DX), re, re; \
	VPERMILPD   $15, re, im; \
	VMOVDDUP    re, re

// func radix4Vector(dst, src, twiddles []complex128, butterflies, stride int)
TEXT ·radix4Vector(SB), NOSPLIT, $0-88
	MOVQ    dst_base+0(FP), DI
	MOVQ    src_base+24(FP), SI
	MOVQ    src_len+32(FP), R8
	MOVQ    twiddles_base+48(FP), DX
	MOVQ    butterflies+72(FP), CX
	MOVQ    stride+80(FP), R10
	SHLQ    $2, R8                 // a quarter of src, in bytes
	LEAQ    (R8)(R8*2), R9
	VMOVUPD signs<>(SB), Y14
	CMPQ    R10, $1
	JEQ     first
	SHLQ    $4, R10                // a run, in bytes
	LEAQ    (R10)(R10*2), R11

run:
	VBROADCASTSD 0(DX), Y8
	VBROADCASTSD 8(DX), Y9
	VBROADCASTSD 16(DX), Y10
	VBROADCASTSD 24(DX), Y11
	VBROADCASTSD 32(DX), Y12
	VBROADCASTSD 40(DX), Y13
	MOVQ         R10, AX

along:
	BUTTERFLY
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, (DI)(R10*1)
	VMOVUPD Y2, (DI)(R10*2)
	VMOVUPD Y3, (DI)(R11*1)
	ADDQ    $32, SI
	ADDQ    $32, DI
	SUBQ    $32, AX
	JNZ     along
	ADDQ    R11, DI
	ADDQ    $48, DX
	DECQ    CX
	JNZ     run
	VZEROUPPER
	RET

	// Runs of one point: take two butterflies at a time, and part their results.
first:
	TWO_TWIDDLES(0, X8, Y8, Y9)
	TWO_TWIDDLES(16, X10, Y10, Y11)
	TWO_TWIDDLES(32, X12, Y12, Y13)
	BUTTERFLY
	VPERM2F128 $0x20, Y1, Y0, Y4
	VPERM2F128 $0x20, Y3, Y2, Y5
	VPERM2F128 $0x31, Y1, Y0, Y6
	VPERM2F128 $0x31, Y3, Y2, Y7
	VMOVUPD    Y4, (DI)
	VMOVUPD    Y5, 32(DI)
	VMOVUPD    Y6, 64(DI)
	VMOVUPD    Y7, 96(DI)
	ADDQ       $32, SI
	ADDQ       $128, DI
	ADDQ       $96, DX
	SUBQ       $2, CX
	JNZ        first
	VZEROUPPER
	RET

// func radix2Vector(dst, src []complex128)
TEXT ·radix2Vector(SB), NOSPLIT, $0-48
	MOVQ dst_base+0(FP), DI
	MOVQ src_base+24(FP), SI
	MOVQ src_len+32(FP), R8
	SHLQ $3, R8              // half of src, in bytes
	MOVQ R8, CX

pairs:
	VMOVUPD (SI), Y0
	VMOVUPD (SI)(R8*1), Y1
	VADDPD  Y1, Y0, Y2
	VSUBPD  Y1, Y0, Y3
	VMOVUPD Y2, (DI)
	VMOVUPD Y3, (DI)(R8*1)
	ADDQ    $32, SI
	ADDQ    $32, DI
	SUBQ    $32, CX
	JNZ     pairs
	VZEROUPPER
	RET

// func untangleVector(lines, z, turns []complex128, scale float64)
TEXT ·untangleVector(SB), NOSPLIT, $0-80
	MOVQ         lines_base+0(FP), DI
	MOVQ         z_base+24(FP), SI
	MOVQ         z_len+32(FP), BX
	MOVQ         turns_base+48(FP), DX
	VBROADCASTSD scale+72(FP), Y13
	VMOVUPD      signs<>+8(SB), Y14
	MOVQ         $16, AX               // of points i and i+1, going up
	SHLQ         $4, BX
	SUBQ         $32, BX               // of points n-i-1 and n-i, going down

inwards:
	VMOVUPD   (SI)(AX*1), Y0
	VPERMPD   $0x4e, (SI)(BX*1), Y1
	VXORPD    Y14, Y1, Y1
	VADDPD    Y1, Y0, Y2
	VSUBPD    Y1, Y0, Y3
	VMULPD    Y13, Y2, Y2
	VMOVDDUP  (DX)(AX*1), Y4
	VPERMILPD $15, (DX)(AX*1), Y5
	MULTIPLY(Y3, Y4, Y5, Y6)
	VADDPD    Y6, Y2, Y0
	VSUBPD    Y6, Y2, Y1
	VXORPD    Y14, Y1, Y1
	VPERMPD   $0x4e, Y1, Y1
	VMOVUPD   Y0, (DI)(AX*1)
	VMOVUPD   Y1, (DI)(BX*1)
	ADDQ      $32, AX
	SUBQ      $32, BX
	CMPQ      AX, BX
	JLT       inwards
	VZEROUPPER
	RET
