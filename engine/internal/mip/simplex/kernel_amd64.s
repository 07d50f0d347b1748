//go:build !purego

#include "textflag.h"

// The AVX2 forms of the loops in kernel.go.

// NEED_VECTORS leaves for the scalar form on a processor without AVX2 and FMA.
#define NEED_VECTORS(scalar) \
	CMPB ·vectors(SB), $0 \
	JNE  2(PC)            \
	JMP  scalar(SB)

// FOLD combines the four lanes of Y into the low lane of X, which is Y's lower half.
#define FOLD(PACKED, SINGLE, Y, X) \
	VEXTRACTF128 $1, Y, X14 \
	PACKED       X14, X, X  \
	VUNPCKHPD    X, X, X14  \
	SINGLE       X14, X, X

// SPLIT_TAIL rounds the length in CX down to whole vectors and selects the lanes left over in Y13.
#define SPLIT_TAIL \
	MOVQ    CX, AX               \
	ANDQ    $3, AX               \
	SUBQ    AX, CX               \
	NEGQ    AX                   \
	LEAQ    ·tailMask+32(SB), DX \
	VMOVDQU (DX)(AX*8), Y13

// func eliminate(cell, factors []float64, rows []int32, row []float64, scale float64)
TEXT ·eliminate(SB), NOSPLIT, $0-104
	NEED_VECTORS(·eliminateScalar)
	MOVQ         cell_base+0(FP), R10
	MOVQ         factors_base+24(FP), BX
	MOVQ         factors_len+32(FP), R8
	MOVQ         rows_base+48(FP), R9
	MOVQ         row_base+72(FP), SI
	MOVQ         row_len+80(FP), CX
	VBROADCASTSD scale+96(FP), Y0
	SHLQ         $3, CX
	XORQ         AX, AX

scale:
	VMULPD  (SI)(AX*1), Y0, Y1
	VMOVUPD Y1, (SI)(AX*1)
	ADDQ    $32, AX
	CMPQ    AX, CX
	JB      scale
	MOVQ    CX, DX
	ANDQ    $-64, DX
	JMP     next

row:
	VBROADCASTSD (BX)(R8*8), Y0
	MOVL         (R9)(R8*4), DI
	IMULQ        CX, DI
	ADDQ         R10, DI
	XORQ         AX, AX
	TESTQ        DX, DX
	JZ           tail

pairs:
	VMOVUPD     (DI)(AX*1), Y1
	VMOVUPD     32(DI)(AX*1), Y2
	VFMADD231PD (SI)(AX*1), Y0, Y1
	VFMADD231PD 32(SI)(AX*1), Y0, Y2
	VMOVUPD     Y1, (DI)(AX*1)
	VMOVUPD     Y2, 32(DI)(AX*1)
	ADDQ        $64, AX
	CMPQ        AX, DX
	JB          pairs
	CMPQ        AX, CX
	JAE         next

tail:
	VMOVUPD     (DI)(AX*1), Y1
	VFMADD231PD (SI)(AX*1), Y0, Y1
	VMOVUPD     Y1, (DI)(AX*1)

next:
	DECQ R8
	JGE  row
	VZEROUPPER
	RET

// func addScaled(target, a []float64, f float64)
TEXT ·addScaled(SB), NOSPLIT, $0-56
	NEED_VECTORS(·addScaledScalar)
	MOVQ         target_base+0(FP), DI
	MOVQ         target_len+8(FP), CX
	MOVQ         a_base+24(FP), SI
	VBROADCASTSD f+48(FP), Y0
	JMP          tailtest

tail:
	DECQ        CX
	VMOVSD      (DI)(CX*8), X1
	VFMADD231SD (SI)(CX*8), X0, X1
	VMOVSD      X1, (DI)(CX*8)

tailtest:
	TESTQ $3, CX
	JNZ   tail
	JMP   test

loop:
	VMOVUPD     (DI)(CX*8), Y1
	VFMADD231PD (SI)(CX*8), Y0, Y1
	VMOVUPD     Y1, (DI)(CX*8)

test:
	SUBQ $4, CX
	JGE  loop
	VZEROUPPER
	RET

// func leastSum(a, lower, upper []float64) float64
TEXT ·leastSum(SB), NOSPLIT, $0-80
	NEED_VECTORS(·leastSumScalar)
	MOVQ       a_base+0(FP), SI
	MOVQ       a_len+8(FP), CX
	MOVQ       lower_base+24(FP), DI
	MOVQ       upper_base+48(FP), BX
	SPLIT_TAIL
	VMASKMOVPD (SI)(CX*8), Y13, Y1
	VMASKMOVPD (DI)(CX*8), Y13, Y2
	VMASKMOVPD (BX)(CX*8), Y13, Y3
	VBLENDVPD  Y1, Y3, Y2, Y2
	VMULPD     Y1, Y2, Y0
	JMP        test

loop:
	VMOVUPD   (SI)(CX*8), Y1
	VMOVUPD   (DI)(CX*8), Y2
	VBLENDVPD Y1, (BX)(CX*8), Y2, Y2
	VMULPD    Y1, Y2, Y2
	VADDPD    Y2, Y0, Y0

test:
	SUBQ   $4, CX
	JGE    loop
	FOLD(VADDPD, VADDSD, Y0, X0)
	VMOVSD X0, ret+72(FP)
	VZEROUPPER
	RET

// func dot(a, b []float64) float64
TEXT ·dot(SB), NOSPLIT, $0-56
	NEED_VECTORS(·dotScalar)
	MOVQ   a_base+0(FP), SI
	MOVQ   a_len+8(FP), CX
	MOVQ   b_base+24(FP), DI
	VXORPD Y0, Y0, Y0
	JMP    test

loop:
	VMOVUPD (SI)(CX*8), Y1
	VMULPD  (DI)(CX*8), Y1, Y1
	VADDPD  Y1, Y0, Y0

test:
	SUBQ   $4, CX
	JGE    loop
	FOLD(VADDPD, VADDSD, Y0, X0)
	VMOVSD X0, ret+48(FP)
	VZEROUPPER
	RET

// func maskedNorm(a, mask []float64) float64
TEXT ·maskedNorm(SB), NOSPLIT, $0-56
	NEED_VECTORS(·maskedNormScalar)
	MOVQ   a_base+0(FP), SI
	MOVQ   a_len+8(FP), CX
	MOVQ   mask_base+24(FP), DI
	VXORPD Y0, Y0, Y0
	JMP    test

loop:
	VMOVUPD (SI)(CX*8), Y1
	VMULPD  (DI)(CX*8), Y1, Y1
	VMULPD  Y1, Y1, Y1
	VADDPD  Y1, Y0, Y0

test:
	SUBQ   $4, CX
	JGE    loop
	FOLD(VADDPD, VADDSD, Y0, X0)
	VMOVSD X0, ret+48(FP)
	VZEROUPPER
	RET

// func least(a []float64) float64
TEXT ·least(SB), NOSPLIT, $0-32
	NEED_VECTORS(·leastScalar)
	MOVQ         a_base+0(FP), SI
	MOVQ         a_len+8(FP), CX
	VBROADCASTSD ·hugeValue(SB), Y0
	JMP          test

loop:
	VMINPD (SI)(CX*8), Y0, Y0

test:
	SUBQ   $4, CX
	JGE    loop
	FOLD(VMINPD, VMINSD, Y0, X0)
	VMOVSD X0, ret+24(FP)
	VZEROUPPER
	RET

// func ratioKeys(keys, a, side, cost []float64, sign, smallest float64, numberBits uint64) float64
TEXT ·ratioKeys(SB), NOSPLIT, $0-128
	NEED_VECTORS(·ratioKeysScalar)
	MOVQ         keys_base+0(FP), DX
	MOVQ         a_base+24(FP), SI
	MOVQ         a_len+32(FP), CX
	MOVQ         side_base+48(FP), DI
	MOVQ         cost_base+72(FP), BX
	VBROADCASTSD sign+96(FP), Y1
	VBROADCASTSD smallest+104(FP), Y2
	VPBROADCASTQ numberBits+112(FP), Y3
	VBROADCASTSD ·hugeValue(SB), Y4
	VBROADCASTSD ·dualToleranceValue(SB), Y5
	VMOVDQU      ·laneNumbers(SB), Y10
	MOVQ         $4, AX
	VMOVQ        AX, X11
	VPBROADCASTQ X11, Y11
	VMOVAPD      Y4, Y0
	XORQ         AX, AX
	JMP          test

loop:
	VMOVUPD     (DI)(AX*8), Y6
	VMULPD      (SI)(AX*8), Y6, Y7
	VMULPD      Y1, Y7, Y7           // a·side·sign
	VFMADD132PD (BX)(AX*8), Y5, Y6   // cost·side + dualTolerance
	VDIVPD      Y7, Y6, Y6
	VCMPPD      $14, Y2, Y7, Y9      // a·side·sign > smallest
	VBLENDVPD   Y9, Y6, Y4, Y6
	VANDNPD     Y6, Y3, Y6
	VORPD       Y10, Y6, Y6
	VMOVUPD     Y6, (DX)(AX*8)
	VMINPD      Y6, Y0, Y0
	VPADDQ      Y11, Y10, Y10
	ADDQ        $4, AX

test:
	CMPQ   AX, CX
	JB     loop
	FOLD(VMINPD, VMINSD, Y0, X0)
	VMOVSD X0, ret+120(FP)
	VZEROUPPER
	RET

// func leastRatios(a, side, cost []float64, smallest float64) (rising, falling float64)
TEXT ·leastRatios(SB), NOSPLIT, $0-96
	NEED_VECTORS(·leastRatiosScalar)
	MOVQ         a_base+0(FP), SI
	MOVQ         a_len+8(FP), CX
	MOVQ         side_base+24(FP), DI
	MOVQ         cost_base+48(FP), BX
	VBROADCASTSD smallest+72(FP), Y2
	VBROADCASTSD ·hugeValue(SB), Y3
	VXORPD       Y4, Y4, Y4
	VSUBPD       Y2, Y4, Y5
	VMOVAPD      Y3, Y0
	VMOVAPD      Y3, Y1
	JMP          test

loop:
	VMOVUPD   (DI)(CX*8), Y6
	VMULPD    (SI)(CX*8), Y6, Y7 // a·side
	VMULPD    (BX)(CX*8), Y6, Y8 // cost·side
	VDIVPD    Y7, Y8, Y8
	VCMPPD    $14, Y2, Y7, Y9    // a·side > smallest
	VBLENDVPD Y9, Y8, Y3, Y10
	VMINPD    Y10, Y0, Y0
	VSUBPD    Y8, Y4, Y8
	VCMPPD    $1, Y5, Y7, Y9     // a·side < -smallest
	VBLENDVPD Y9, Y8, Y3, Y10
	VMINPD    Y10, Y1, Y1

test:
	SUBQ   $4, CX
	JGE    loop
	FOLD(VMINPD, VMINSD, Y0, X0)
	FOLD(VMINPD, VMINSD, Y1, X1)
	VMOVSD X0, rising+80(FP)
	VMOVSD X1, falling+88(FP)
	VZEROUPPER
	RET
