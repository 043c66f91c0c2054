//go:build gc && !purego

#include "go_asm.h"
#include "textflag.h"

// Registers of index:
//
//	SI, BX	the text and its length
//	AX	the position
//	CX	the start of the block that ends where the text does
//	DX	one bit for each stop in the block
//	R8	flip
//	Y0	the block
//	Y2	byLowNibble
//	Y3, Y4	highNibbleBit and 0x0F bytes, for STOPS_GENERAL

// The high nibbles 8 to 15 are not zero here, so that they differ from the
// zero that byLowNibble yields for such bytes.
DATA highNibbleBit<>+0(SB)/8, $0x8040201008040201
DATA highNibbleBit<>+8(SB)/8, $0xFFFFFFFFFFFFFFFF
GLOBL highNibbleBit<>(SB), RODATA|NOPTR, $16

DATA nibbleMask<>+0(SB)/4, $0x0F0F0F0F
GLOBL nibbleMask<>(SB), RODATA|NOPTR, $4

// Both STOPS macros compute DX from Y0, and set the zero flag if it is empty.
#define STOPS_DISTINCT \
	VPSHUFB   Y0, Y2, Y1; \
	VPCMPEQB  Y0, Y1, Y0; \
	VPMOVMSKB Y0, DX;     \
	XORL      R8, DX

#define STOPS_GENERAL \
	VPSRLW    $4, Y0, Y1; \
	VPAND     Y4, Y1, Y1; \
	VPSHUFB   Y0, Y2, Y0; \
	VPSHUFB   Y1, Y3, Y1; \
	VPAND     Y1, Y0, Y0; \
	VPCMPEQB  Y1, Y0, Y0; \
	VPMOVMSKB Y0, DX;     \
	XORL      R8, DX

// func index(s *Set, text string, from int) int
//
// There is no scalar test of the first bytes: it gains a little when it is
// predicted, but makes short runs of varying length about three times as slow.
TEXT ·index(SB), NOSPLIT, $0-40
	MOVQ s+0(FP), DI
	MOVQ text_base+8(FP), SI
	MOVQ text_len+16(FP), BX
	MOVQ from+24(FP), AX
	CMPB (Set_vector+vectorTables_enabled)(DI), $0
	JEQ  portable
	CMPQ BX, $16
	JLT  portable
	CMPQ AX, BX
	JHI  portable // to panic there rather than read outside the text
	LEAQ const_maxScan(AX), CX
	CMPQ CX, BX
	JLT  long

	VBROADCASTI128 (Set_vector+vectorTables_byLowNibble)(DI), Y2
	MOVL           (Set_vector+vectorTables_flip)(DI), R8
	LEAQ           -32(BX), CX
	CMPB           (Set_vector+vectorTables_distinct)(DI), $0
	JEQ            general
	CMPQ           AX, CX
	JGE            last

distinctLoop:
	VMOVDQU (SI)(AX*1), Y0
	STOPS_DISTINCT
	JNZ     found
	ADDQ    $32, AX
	CMPQ    AX, CX
	JLT     distinctLoop
	JMP     last

found:
	// DX is not zero, so TZCNT is right even where it executes as BSF.
	TZCNTQ DX, DX
	ADDQ   DX, AX
	MOVQ   AX, ret+32(FP)
	VZEROUPPER
	RET

general:
	VBROADCASTI128 highNibbleBit<>(SB), Y3
	VPBROADCASTD   nibbleMask<>(SB), Y4
	CMPQ           AX, CX
	JGE            last

generalLoop:
	VMOVDQU (SI)(AX*1), Y0
	STOPS_GENERAL
	JNZ     found
	ADDQ    $32, AX
	CMPQ    AX, CX
	JLT     generalLoop

last:
	// At most 32 bytes remain. Load the last 32 of the text.
	TESTQ   CX, CX
	JLT     short
	VMOVDQU (SI)(CX*1), Y0

lastLoaded:
	CMPB (Set_vector+vectorTables_distinct)(DI), $0
	JEQ  lastGeneral
	STOPS_DISTINCT

lastClassified:
	// Count the end of the text as a stop, and drop the bytes before AX.
	TESTQ CX, CX
	JLT   shortClassified
	BTSQ  $32, DX
	NEGQ  CX
	ADDQ  AX, CX
	SHRQ  CX, DX
	JMP   found

lastGeneral:
	STOPS_GENERAL
	JMP lastClassified

short:
	// The text has 16 to 31 bytes. Load its first 16 and its last 16.
	VMOVDQU     (SI), X0
	VINSERTI128 $1, -16(SI)(BX*1), Y0, Y0
	JMP         lastLoaded

shortClassified:
	// Move the bits of the last 16 bytes to their positions in the text.
	MOVWLZX DX, R9
	SHRL    $16, DX
	LEAQ    -16(BX), CX
	SHLQ    CX, DX
	ORQ     R9, DX
	BTSQ    BX, DX
	MOVQ    AX, CX
	SHRQ    CX, DX
	JMP     found

long:
	JMP ·indexLong(SB)

portable:
	JMP ·indexPortable(SB)

// func cpuid(leaf uint32) (eax, ebx, ecx uint32)
TEXT ·cpuid(SB), NOSPLIT, $0-20
	MOVL leaf+0(FP), AX
	XORL CX, CX
	CPUID
	MOVL AX, eax+8(FP)
	MOVL BX, ebx+12(FP)
	MOVL CX, ecx+16(FP)
	RET

// func xcr0() uint32
TEXT ·xcr0(SB), NOSPLIT, $0-4
	XORL CX, CX
	XGETBV
	MOVL AX, ret+0(FP)
	RET
