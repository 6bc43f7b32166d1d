//go:build !purego

#include "textflag.h"

// Squares the parts of two windowed lines, from the unwindowed ones at SI+at.
#define WINDOWED(at, out) \
	VMOVUPD     at(SI), out; \
	VADDPD      (at+32)(SI), out, out; \
	VFMADD213PD (at+16)(SI), Y13, out; \
	VMULPD      out, out, out

// func power(dst []float64, lines []complex128, tap float64) float64
TEXT ·power(SB), NOSPLIT, $0-64
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         lines_base+24(FP), SI
	VBROADCASTSD tap+48(FP), Y13
	VXORPD       Y2, Y2, Y2

four:
	WINDOWED(0, Y0)
	WINDOWED(32, Y1)
	VHADDPD Y1, Y0, Y0
	VPERMPD $0xd8, Y0, Y0
	VMOVUPD Y0, (DI)
	VMAXPD  Y2, Y0, Y2    // in this order a NaN leaves Y2 as it was
	ADDQ    $64, SI
	ADDQ    $32, DI
	SUBQ    $4, CX
	JNZ     four

	VEXTRACTF128 $1, Y2, X0
	VMAXPD       X0, X2, X2
	VPERMILPD    $1, X2, X0
	VMAXPD       X0, X2, X2
	VZEROUPPER
	MOVSD        X2, ret+56(FP)
	RET

#define ADD_PRODUCTS(at, sum) \
	VMOVUPD     at(SI), Y4; \
	VFMADD231PD at(DI), Y4, sum

// func dot(a, b []float64) float64
TEXT ·dot(SB), NOSPLIT, $0-56
	MOVQ   a_base+0(FP), SI
	MOVQ   a_len+8(FP), CX
	MOVQ   b_base+24(FP), DI
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3

sixteen:
	CMPQ CX, $16
	JLT  four
	ADD_PRODUCTS(0, Y0)
	ADD_PRODUCTS(32, Y1)
	ADD_PRODUCTS(64, Y2)
	ADD_PRODUCTS(96, Y3)
	ADDQ $128, SI
	ADDQ $128, DI
	SUBQ $16, CX
	JMP  sixteen

four:
	TESTQ CX, CX
	JZ    total
	ADD_PRODUCTS(0, Y0)
	ADDQ  $32, SI
	ADDQ  $32, DI
	SUBQ  $4, CX
	JMP   four

total:
	VADDPD       Y1, Y0, Y0
	VADDPD       Y3, Y2, Y2
	VADDPD       Y2, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0
	VZEROUPPER
	MOVSD        X0, ret+48(FP)
	RET

// func addCotangents(lines []complex128, direct, mirror []float64, tan, p, q float64)
TEXT ·addCotangents(SB), NOSPLIT, $0-96
	MOVQ         lines_base+0(FP), DI
	MOVQ         lines_len+8(FP), CX
	MOVQ         direct_base+24(FP), SI
	MOVQ         mirror_base+48(FP), DX
	VBROADCASTSD tan+72(FP), Y10
	VBROADCASTSD p+80(FP), Y11
	VBROADCASTSD q+88(FP), Y12
	VADDPD       Y12, Y12, Y13
	MOVQ         $0x3ff0000000000000, AX
	VMOVQ        AX, X9
	VBROADCASTSD X9, Y9                  // ones

four:
	VMOVUPD      (SI), Y0
	VMOVUPD      (DX), Y1
	VSUBPD       Y0, Y10, Y2
	VADDPD       Y1, Y10, Y3
	VFMADD213PD  Y9, Y10, Y0
	VFNMADD213PD Y9, Y10, Y1
	VDIVPD       Y2, Y0, Y0     // u
	VDIVPD       Y3, Y1, Y1     // v
	VADDPD       Y1, Y0, Y2
	VSUBPD       Y1, Y0, Y3
	VFMADD213PD  Y13, Y11, Y2   // the real parts
	VMULPD       Y12, Y3, Y3    // the imaginary parts
	VPERMPD      $0xd8, Y2, Y2
	VPERMPD      $0xd8, Y3, Y3
	VUNPCKLPD    Y3, Y2, Y0
	VUNPCKHPD    Y3, Y2, Y1
	VADDPD       (DI), Y0, Y0
	VADDPD       32(DI), Y1, Y1
	VMOVUPD      Y0, (DI)
	VMOVUPD      Y1, 32(DI)
	ADDQ         $32, SI
	ADDQ         $32, DX
	ADDQ         $64, DI
	SUBQ         $4, CX
	JNZ          four
	VZEROUPPER
	RET

// func above(values []float64, limit float64) int
TEXT ·above(SB), NOSPLIT, $0-40
	MOVQ         values_base+0(FP), SI
	MOVQ         values_len+8(FP), CX
	VBROADCASTSD limit+24(FP), Y1
	XORQ         AX, AX

four:
	VCMPPD  $0x11, (SI)(AX*8), Y1, Y0 // the limit is less
	VTESTPD Y0, Y0
	JNZ     found
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     four

found:
	VZEROUPPER
	MOVQ AX, ret+32(FP)
	RET

#define LEAST_OF_HALVES(at, out) \
	VMOVUPD at(SI), out; \
	VMINPD  (at+32)(SI), out, out

// Each half of out has the least of that half of a, and then of b.
#define LEAST_OF_PAIRS(a, b, out) \
	VUNPCKLPD b, a, Y4; \
	VUNPCKHPD b, a, Y5; \
	VMINPD    Y5, Y4, out

// func valleys(dst, values []float64)
TEXT ·valleys(SB), NOSPLIT, $0-48
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ values_base+24(FP), SI

four:
	LEAST_OF_HALVES(0, Y0)
	LEAST_OF_HALVES(64, Y1)
	LEAST_OF_HALVES(128, Y2)
	LEAST_OF_HALVES(192, Y3)
	LEAST_OF_PAIRS(Y0, Y1, Y0)
	LEAST_OF_PAIRS(Y2, Y3, Y2)
	VPERM2F128 $0x20, Y2, Y0, Y4
	VPERM2F128 $0x31, Y2, Y0, Y5
	VMINPD     Y5, Y4, Y4
	VMOVUPD    Y4, (DI)
	ADDQ       $256, SI
	ADDQ       $32, DI
	SUBQ       $4, CX
	JNZ        four
	VZEROUPPER
	RET

// One step of Horner's rule, for two pairs of complex numbers.
#define HORNER(c) \
	VFMADD213PD c, Y9, Y11; \
	VFMADD213PD c, Y10, Y12

// func polynomial(dst []complex128, xs []float64, c *[9]complex128)
TEXT ·polynomial(SB), NOSPLIT, $0-56
	MOVQ           dst_base+0(FP), DI
	MOVQ           dst_len+8(FP), CX
	MOVQ           xs_base+24(FP), SI
	MOVQ           c+48(FP), DX
	VBROADCASTF128 0(DX), Y0
	VBROADCASTF128 16(DX), Y1
	VBROADCASTF128 32(DX), Y2
	VBROADCASTF128 48(DX), Y3
	VBROADCASTF128 64(DX), Y4
	VBROADCASTF128 80(DX), Y5
	VBROADCASTF128 96(DX), Y6
	VBROADCASTF128 112(DX), Y7
	VBROADCASTF128 128(DX), Y8

four:
	VPERMPD $0x50, (SI), Y9
	VPERMPD $0xfa, (SI), Y10
	VMOVAPD Y8, Y11
	VMOVAPD Y8, Y12
	HORNER(Y7)
	HORNER(Y6)
	HORNER(Y5)
	HORNER(Y4)
	HORNER(Y3)
	HORNER(Y2)
	HORNER(Y1)
	HORNER(Y0)
	VMOVUPD Y11, (DI)
	VMOVUPD Y12, 32(DI)
	ADDQ    $32, SI
	ADDQ    $64, DI
	SUBQ    $4, CX
	JNZ     four
	VZEROUPPER
	RET

// INSERT puts the values v among the seven least so far, which are Y0 to Y6, lane by lane.
#define KEEP(v, under, least) \
	VMAXPD v, under, Y15; \
	VMINPD Y15, least, least

#define INSERT(v) \
	KEEP(v, Y5, Y6); KEEP(v, Y4, Y5); KEEP(v, Y3, Y4); \
	KEEP(v, Y2, Y3); KEEP(v, Y1, Y2); KEEP(v, Y0, Y1); \
	VMINPD v, Y0, Y0

// func sevenths(dst, values []float64)
TEXT ·sevenths(SB), NOSPLIT, $0-48
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ values_base+24(FP), SI
	MOVQ $0x7ff0000000000000, AX // infinity
	VMOVQ AX, X14

four:
	VBROADCASTSD X14, Y0
	VMOVAPD      Y0, Y1
	VMOVAPD      Y0, Y2
	VMOVAPD      Y0, Y3
	VMOVAPD      Y0, Y4
	VMOVAPD      Y0, Y5
	VMOVAPD      Y0, Y6
	MOVQ         $16, DX

pair: // two values of each of four blocks, a block to a lane
	VMOVUPD     (SI), X7
	VMOVUPD     256(SI), X8
	VINSERTF128 $1, 512(SI), Y7, Y7
	VINSERTF128 $1, 768(SI), Y8, Y8
	VUNPCKLPD   Y8, Y7, Y9
	VUNPCKHPD   Y8, Y7, Y10
	INSERT(Y9)
	INSERT(Y10)
	ADDQ        $16, SI
	DECQ        DX
	JNZ         pair

	VMOVUPD Y6, (DI)
	ADDQ    $768, SI
	ADDQ    $32, DI
	SUBQ    $4, CX
	JNZ     four
	VZEROUPPER
	RET
