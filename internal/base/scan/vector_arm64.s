//go:build gc && !purego

#include "go_asm.h"
#include "textflag.h"

// func index(s *Set, text string, from int) int
//
// It looks at whole blocks of 16 bytes, and leaves the rest to indexPortable.
//
// Registers:
//
//	R1, R2	the text and its length
//	R3	the position
//	V2, V3	byLowNibble, and for each high nibble of ASCII its bit
//	V4, V5	0x0F bytes, and flip
TEXT ·index(SB), NOSPLIT|NOFRAME, $0-40
	MOVD  s+0(FP), R0
	MOVD  text_base+8(FP), R1
	MOVD  text_len+16(FP), R2
	MOVD  from+24(FP), R3
	MOVBU (Set_vector+vectorTables_enabled)(R0), R4
	CBZ   R4, portable
	SUBS  R3, R2, R4
	BLO   portable // to panic there rather than read outside the text
	CMP   $const_maxScan, R4
	BGT   long

	FMOVQ (Set_vector+vectorTables_byLowNibble)(R0), F2
	MOVD  $0x8040201008040201, R4
	FMOVD R4, F3
	VMOVI $0x0F, V4.B16
	MOVWU (Set_vector+vectorTables_flip)(R0), R4
	VDUP  R4, V5.S4

block:
	ADD    $16, R3, R4
	CMP    R2, R4
	BGT    tail
	ADD    R1, R3, R5
	VLD1   (R5), [V0.B16]
	VUSHR  $4, V0.B16, V1.B16
	VAND   V4.B16, V0.B16, V0.B16
	VTBL   V0.B16, [V2.B16], V0.B16
	VTBL   V1.B16, [V3.B16], V1.B16
	VCMTST V1.B16, V0.B16, V0.B16
	VEOR   V5.B16, V0.B16, V0.B16   // all ones for each stop
	VMOV   V0.D[0], R5
	VMOV   V0.D[1], R6
	CBNZ   R5, found
	CBNZ   R6, foundInSecondHalf
	MOVD   R4, R3
	B      block

foundInSecondHalf:
	ADD  $8, R3
	MOVD R6, R5

found:
	RBIT R5, R5
	CLZ  R5, R5
	ADD  R5>>3, R3, R3
	MOVD R3, ret+32(FP)
	RET

tail:
	MOVD R3, from+24(FP)

portable:
	JMP ·indexPortable(SB)

long:
	JMP ·indexLong(SB)
