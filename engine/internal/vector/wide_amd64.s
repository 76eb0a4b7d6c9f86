//go:build !purego

#include "textflag.h"

// func minPlusAVX2(best, row *int32, n int, add int32)
TEXT ·minPlusAVX2(SB), NOSPLIT, $0-28
	MOVQ         best+0(FP), DI
	MOVQ         row+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVL         add+24(FP), AX
	VMOVD        AX, X0
	VPBROADCASTD X0, Y0
	XORQ         AX, AX

loop:
	VPADDD  (SI)(AX*4), Y0, Y1
	VPMINUD (DI)(AX*4), Y1, Y1
	VMOVDQU Y1, (DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     loop
	VZEROUPPER
	RET

// func belowAVX2(out *int32, low *int64, far *uint16, n int, shift uint, limit int64, first int) int
TEXT ·belowAVX2(SB), NOSPLIT, $0-64
	MOVQ         out+0(FP), DI
	MOVQ         low+8(FP), SI
	MOVQ         far+16(FP), DX
	MOVQ         n+24(FP), CX
	MOVQ         shift+32(FP), AX
	VMOVQ        AX, X0
	VPBROADCASTQ X0, Y0
	MOVQ         limit+40(FP), AX
	VMOVQ        AX, X1
	VPBROADCASTQ X1, Y1
	XORQ         AX, AX // the position
	XORQ         R8, R8 // how many were found

group:
	VPMOVZXWQ  (DX)(AX*2), Y2
	VPMOVZXWQ  8(DX)(AX*2), Y3
	VPSLLVQ    Y0, Y2, Y2
	VPSLLVQ    Y0, Y3, Y3
	VPADDQ     (SI)(AX*8), Y2, Y2
	VPADDQ     32(SI)(AX*8), Y3, Y3
	VPCMPGTQ   Y2, Y1, Y2
	VPCMPGTQ   Y3, Y1, Y3
	VMOVMSKPD  Y2, BX
	VMOVMSKPD  Y3, R9
	SHLL       $4, R9
	ORL        R9, BX // a bit for each of the eight that is below the limit
	JNZ        found

next:
	ADDQ $8, AX
	CMPQ AX, CX
	JLT  group
	MOVQ R8, ret+56(FP)
	VZEROUPPER
	RET

found:
	BSFL BX, R9
	ADDL AX, R9
	ADDQ first+48(FP), R9
	MOVL R9, (DI)(R8*4)
	INCQ R8
	LEAL -1(BX), R9
	ANDL R9, BX
	JNZ  found
	JMP  next
