//go:build !purego

#include "textflag.h"

// Each kernel takes eight levels at a time. AX is the index, and CX the length.
#define NEXT(loop) \
	ADDQ $8, AX; \
	CMPQ AX, CX; \
	JLT  loop; \
	VZEROUPPER

#define BROADCAST(from, x, y) \
	MOVL         from, DX; \
	VMOVD        DX, x; \
	VPBROADCASTD x, y

// Stores the running sums of Y0 at DI. They go on from Y7, all of whose parts hold the sum so far.
#define STORE_SUMS \
	VPSLLDQ    $4, Y0, Y1; \
	VPADDD     Y1, Y0, Y0; \
	VPSLLDQ    $8, Y0, Y1; \
	VPADDD     Y1, Y0, Y0; \
	VPSHUFD    $0xff, Y0, Y1; \
	VPERM2I128 $0x08, Y1, Y1, Y2; \
	VPADDD     Y2, Y0, Y0; \
	VPADDD     Y7, Y0, Y0; \
	VMOVDQU    Y0, (DI)(AX*4); \
	VPERM2I128 $0x01, Y1, Y1, Y2; \
	VPADDD     Y2, Y1, Y1; \
	VPADDD     Y1, Y7, Y7

#define FOUR_LEVELS(at, y, x) \
	VMOVUPD     at(SI)(AX*8), y; \
	VFMADD213PD Y5, Y4, y; \
	VCVTPD2PSY  y, x; \
	VPSLLD      $1, x, x; \
	VPSRLD      $16, x, x

// func toLevels(dst []uint16, powers []float64, factor, least float64)
TEXT ·toLevels(SB), NOSPLIT, $0-64
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         powers_base+24(FP), SI
	VBROADCASTSD factor+48(FP), Y4
	VBROADCASTSD least+56(FP), Y5
	XORQ         AX, AX

eight:
	FOUR_LEVELS(0, Y0, X0)
	FOUR_LEVELS(32, Y1, X1)
	VPACKUSDW X1, X0, X0
	VMOVDQU   X0, (DI)(AX*2)
	NEXT(eight)
	RET

// func accumulate(sums []uint32, levels []uint16)
TEXT ·accumulate(SB), NOSPLIT, $0-48
	MOVQ sums_base+0(FP), DI
	MOVQ sums_len+8(FP), CX
	MOVQ levels_base+24(FP), SI
	XORQ AX, AX

eight:
	VPMOVZXWD (SI)(AX*2), Y0
	VPADDD    (DI)(AX*4), Y0, Y0
	VMOVDQU   Y0, (DI)(AX*4)
	NEXT(eight)
	RET

// func valleySums(sums []int32, levels []uint16, sum int32)
TEXT ·valleySums(SB), NOSPLIT, $0-52
	MOVQ sums_base+0(FP), DI
	MOVQ sums_len+8(FP), CX
	MOVQ levels_base+24(FP), SI
	BROADCAST(sum+48(FP), X7, Y7)
	XORQ AX, AX

eight:
	VMOVDQU   (SI)(AX*2), X0
	VPMINUW   2(SI)(AX*2), X0, X0
	VPMINUW   4(SI)(AX*2), X0, X0
	VPMOVZXWD X0, Y0
	STORE_SUMS
	NEXT(eight)
	RET

// func higherMeans(dst []uint16, a, b []int32, run int, bits uint, offset int32)
TEXT ·higherMeans(SB), NOSPLIT, $0-92
	MOVQ  dst_base+0(FP), DI
	MOVQ  dst_len+8(FP), CX
	MOVQ  a_base+24(FP), SI
	MOVQ  b_base+48(FP), BX
	MOVQ  run+72(FP), AX
	LEAQ  (SI)(AX*4), R8
	LEAQ  (BX)(AX*4), R9
	VMOVQ bits+80(FP), X4
	BROADCAST(offset+88(FP), X5, Y5)
	XORQ  AX, AX

eight:
	VMOVDQU      (R8)(AX*4), Y0
	VMOVDQU      (R9)(AX*4), Y1
	VPSUBD       (SI)(AX*4), Y0, Y0
	VPSUBD       (BX)(AX*4), Y1, Y1
	VPMAXSD      Y1, Y0, Y0
	VPSRAD       X4, Y0, Y0
	VPADDD       Y5, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPACKUSDW    X1, X0, X0
	VMOVDQU      X0, (DI)(AX*2)
	NEXT(eight)
	RET

// func steps(dst []int8, levels, a, b []uint16)
TEXT ·steps(SB), NOSPLIT, $0-96
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ levels_base+24(FP), SI
	MOVQ a_base+48(FP), R8
	MOVQ b_base+72(FP), R9
	BROADCAST($32, X5, Y5) // half a step
	XORQ AX, AX

eight:
	VMOVDQU      (R8)(AX*2), X1
	VPMAXUW      (R9)(AX*2), X1, X1
	VPMOVZXWD    X1, Y1
	VPMOVZXWD    (SI)(AX*2), Y0
	VPSUBD       Y1, Y0, Y0
	VPADDD       Y5, Y0, Y0
	VPSRAD       $6, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPACKSSDW    X1, X0, X0
	VPACKSSWB    X0, X0, X0
	VMOVQ        X0, (DI)(AX*1)
	NEXT(eight)
	RET

// func highest(levels []uint16) uint16
TEXT ·highest(SB), NOSPLIT, $0-26
	MOVQ  levels_base+0(FP), SI
	MOVQ  levels_len+8(FP), CX
	VPXOR X0, X0, X0
	XORQ  AX, AX

eight:
	VPMAXUW (SI)(AX*2), X0, X0
	NEXT(eight)

	// The highest is the complement of the least complement.
	VPCMPEQW    X1, X1, X1
	VPXOR       X1, X0, X0
	VPHMINPOSUW X0, X0
	VMOVD       X0, AX
	NOTL        AX
	MOVW        AX, ret+24(FP)
	RET

// func excessSums(sums []int32, levels, floors, known []uint16, margin, least, masked int32)
TEXT ·excessSums(SB), NOSPLIT, $0-108
	MOVQ  sums_base+0(FP), DI
	MOVQ  sums_len+8(FP), CX
	MOVQ  levels_base+24(FP), SI
	MOVQ  floors_base+48(FP), R8
	MOVQ  known_base+72(FP), R9
	BROADCAST(margin+96(FP), X4, Y4)
	BROADCAST(least+100(FP), X5, Y5)
	BROADCAST(masked+104(FP), X6, Y6)
	VPXOR Y7, Y7, Y7
	XORQ  AX, AX

eight:
	VPMOVZXWD (SI)(AX*2), Y0
	VPMOVZXWD (R8)(AX*2), Y1
	VPMOVZXWD (R9)(AX*2), Y2
	VPADDD    Y4, Y2, Y2
	VPMAXSD   Y5, Y2, Y2     // the mask
	VPCMPGTD  Y1, Y2, Y3
	VPAND     Y6, Y3, Y3
	VPMAXSD   Y2, Y1, Y1
	VPMAXSD   Y1, Y0, Y0
	VPSUBD    Y1, Y0, Y0
	VPADDD    Y3, Y0, Y0
	STORE_SUMS
	NEXT(eight)
	RET
