//go:build gc && !purego

#include "go_asm.h"
#include "textflag.h"

// Registers:
//
//	SI, BX	the input and its length
//	AX	the position
//	R8	the limit: the last position from which 65 bytes can be loaded, or BX
//		or the start plus maxAdvance if one of those is less
//	DI	the move
//	R13	the viable moves, counted from DI
//	R14	the trail
//	R9	how many marks it has
//	R10	where a scan began, or where a move ends
//	Y3, Y4	highNibbleBit and 0x0F bytes
//
// The two ways to find stops are those of package scan, which explains them.

DATA highNibbleBit<>+0(SB)/8, $0x8040201008040201
DATA highNibbleBit<>+8(SB)/8, $0xFFFFFFFFFFFFFFFF
GLOBL highNibbleBit<>(SB), RODATA|NOPTR, $16

DATA nibbleMask<>+0(SB)/4, $0x0F0F0F0F
GLOBL nibbleMask<>(SB), RODATA|NOPTR, $4

#define FIXED move_action+action_fixed

// NEW_CHOICE points CX at a new choice point at the position, or jumps to full.
#define NEW_CHOICE(full) \
	MOVQ   (Trail_choices+8)(R14), CX;  \
	CMPQ   CX, (Trail_choices+16)(R14); \
	JEQ    full;                        \
	INCQ   (Trail_choices+8)(R14);      \
	IMUL3Q $choicePoint__size, CX, CX;       \
	ADDQ   Trail_choices(R14), CX;      \
	MOVQ   R9, choicePoint_marks(CX);        \
	MOVQ   AX, choicePoint_pos(CX)

// func advance(t *Trail, fork *move, input string, pos int) (m *move, end int, viable uint32)
TEXT ·advance(SB), NOSPLIT, $0-60
	MOVQ t+0(FP), R14
	MOVQ fork+8(FP), DI
	MOVQ input_base+16(FP), SI
	MOVQ input_len+24(FP), BX
	MOVQ pos+32(FP), AX
	MOVQ (Trail_Marks+8)(R14), R9

	LEAQ    -1(SI)(BX*1), R8
	ORQ     $4095, R8
	SUBQ    SI, R8
	SUBQ    $64, R8
	CMPQ    R8, BX
	CMOVQGT BX, R8
	LEAQ    const_maxAdvance(AX), DX
	CMPQ    R8, DX
	CMOVQGT DX, R8

	VBROADCASTI128 highNibbleBit<>(SB), Y3
	VPBROADCASTD   nibbleMask<>(SB), Y4

fork:
	CMPQ AX, R8
	JGT  leaveAtFork
	CMPB (move_vector+vectorAccel_kind)(DI), $const_distinctAccel
	JLT  dispatch
	MOVQ AX, R10
	VBROADCASTI128 (move_vector+vectorAccel_byLowNibble)(DI), Y2
	JGT  general

distinct:
	VMOVDQU   (SI)(AX*1), Y0
	VPSHUFB   Y0, Y2, Y1
	VPCMPEQB  Y0, Y1, Y0
	VPMOVMSKB Y0, DX
	XORL      (move_vector+vectorAccel_flip)(DI), DX
	JZ        distinctNext

found:
	TZCNTL DX, DX // DX is not zero, so this is right even where it executes as BSF
	ADDQ   DX, AX
	CMPQ   AX, BX
	JGT    scannedAll

scanned:
	CMPB (move_vector+vectorAccel_notPlain)(DI), $0
	JNE  notPlain

dispatch:
	CMPB move_isJoin(DI), $0
	JNE  join

firstVisit:
	MOVL  $1, R13
	MOVQ  move_viable(DI), CX
	TESTQ CX, CX
	JZ    move
	CMPQ  AX, BX
	JEQ   atEnd
	MOVBLZX (SI)(AX*1), DX
	MOVWLZX (CX)(DX*2), R13

moves:
	TESTL $1, R13
	JZ    nextMove

move:
	VMOVDQU   (SI)(AX*1), Y0
	VPOR      (FIXED+fixedText_fold)(DI), Y0, Y0
	VPADDB    (FIXED+fixedText_below)(DI), Y0, Y1
	VPADDB    (FIXED+fixedText_above)(DI), Y0, Y2
	VPOR      Y2, Y0, Y0
	VPANDN    Y1, Y0, Y0
	VPMOVMSKB Y0, DX
	MOVQ      (FIXED+fixedText_width)(DI), R10
	ADDQ      AX, R10
	NOTL      DX
	TESTL     (FIXED+fixedText_lanes)(DI), DX
	JNZ       wrongText

	MOVQ    (move_action+action_ascii)(DI), CX
	TESTQ   CX, CX
	JZ      consumed
	MOVBLZX (SI)(R10*1), DX
	INCQ    R10
	CMPB    (CX)(DX*1), $0
	JEQ     notInTable

consumed:
	CMPQ R10, BX
	JGT  mismatch
	MOVQ  (move_action+action_assert)(DI), CX
	TESTQ CX, CX
	JNZ   assert

asserted:
	// Marks are copied four at a time; both slices have room to spare.
	MOVQ (move_action+action_marks+8)(DI), R12
	LEAQ const_markGroup(R9)(R12*1), DX
	CMPQ DX, (Trail_Marks+16)(R14)
	JGT  leave
	CMPL R13, $1
	JNE  choose

chosen:
	TESTQ        R12, R12
	JZ           moved
	VMOVQ        AX, X0
	VPBROADCASTQ X0, Y0
	MOVQ         (move_action+action_marks)(DI), CX
	MOVQ         Trail_Marks(R14), DX
	LEAQ         (DX)(R9*8), DX
	ADDQ         R12, R9

marks:
	VPADDQ  (CX), Y0, Y1
	VMOVDQU Y1, (DX)
	SUBQ    $const_markGroup, R12
	JGT     moreMarks

moved:
	MOVQ  R10, AX
	MOVQ  (move_action+action_next)(DI), DI
	TESTQ DI, DI
	JNZ   fork

leave:
	MOVQ R9, (Trail_Marks+8)(R14)
	MOVQ DI, m+40(FP)
	MOVQ AX, end+48(FP)
	MOVL R13, viable+56(FP)
	VZEROUPPER
	RET

assert:
	// This is look.Table.at: DX and R11 become the kinds of the bytes on each side.
	MOVL    (move_action+action_assertAt)(DI), R12
	ADDQ    AX, R12
	MOVL    $const_lookEdgeKind, DX
	MOVL    DX, R11
	TESTQ   R12, R12
	JZ      kindAfter
	MOVBLZX -1(SI)(R12*1), DX
	MOVBLZX const_lookKind(CX)(DX*1), DX

kindAfter:
	CMPQ    R12, BX
	JEQ     verdict
	MOVBLZX (SI)(R12*1), R11
	MOVBLZX const_lookKind(CX)(R11*1), R11

verdict:
	IMULL $const_lookKinds, DX
	ADDL  R11, DX
	CMPB  const_lookVerdict(CX)(DX*1), $const_lookUnknown
	JGT   asserted
	JLT   mismatch
	JMP   leave

moreMarks:
	ADDQ $32, CX
	ADDQ $32, DX
	JMP  marks

wrongText:
	TESTL (move_action+action_certain)(DI), DX
	JNZ   nextMove
	JMP   mismatch

notInTable:
	TESTB $0x80, DX
	JNZ   leave

mismatch:
	MOVQ  (move_action+action_fallback)(DI), CX
	TESTQ CX, CX
	JZ    nextMove
	MOVQ  CX, DI
	JMP   move

nextMove:
	SHRL  $1, R13
	JZ    leave
	MOVQ  move_other(DI), DI
	TESTL $1, R13
	JNZ   move
	JMP   nextMove

join:
	MOVL move_index(DI), CX
	MOVQ Trail_visited(R14), R11
	MOVQ Trail_epoch(R14), DX
	ADDQ AX, DX
	CMPQ DX, (R11)(CX*8)
	MOVQ DX, (R11)(CX*8)
	JNE  firstVisit
	XORL R13, R13
	JMP  leave

atEnd:
	MOVWLZX move_atEnd(DI), R13
	JMP     moves

choose:
	NEW_CHOICE(leave)
	MOVQ move_other(DI), DX
	MOVL move_index(DX), DX
	MOVL DX, choicePoint_move(CX)
	SHRL $1, R13
	MOVW R13, choicePoint_viable(CX)
	JMP  chosen

notPlain:
	// A wide loop that has stopped at a byte beyond ASCII is left to the Go code.
	CMPQ  move_wideLoop(DI), $0
	JEQ   giveBack
	CMPQ  AX, BX
	JEQ   narrow
	TESTB $0x80, (SI)(AX*1)
	JNZ   abandonScan

narrow:
	CMPB move_givesBack(DI), $0
	JEQ  dispatch

giveBack:
	CMPQ AX, R10
	JEQ  dispatch
	NEW_CHOICE(abandonScan)
	MOVL move_index(DI), DX
	MOVL DX, choicePoint_move(CX)
	MOVW $0, choicePoint_viable(CX)
	MOVQ R10, choicePoint_low(CX)
	JMP  dispatch

general:
	VMOVDQU   (SI)(AX*1), Y0
	VPSRLW    $4, Y0, Y1
	VPAND     Y4, Y1, Y1
	VPSHUFB   Y0, Y2, Y0
	VPSHUFB   Y1, Y3, Y1
	VPAND     Y1, Y0, Y0
	VPCMPEQB  Y1, Y0, Y0
	VPMOVMSKB Y0, DX
	XORL      (move_vector+vectorAccel_flip)(DI), DX
	JNZ       found
	ADDQ      $32, AX
	CMPQ      AX, R8
	JLE       general
	JMP       pastLimit

distinctNext:
	ADDQ $32, AX
	CMPQ AX, R8
	JLE  distinct

pastLimit:
	CMPQ AX, BX
	JLT  abandonScan

scannedAll:
	MOVQ BX, AX
	JMP  scanned

abandonScan:
	MOVQ R10, AX

leaveAtFork:
	MOVL $const_atFork, R13
	JMP  leave
