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
