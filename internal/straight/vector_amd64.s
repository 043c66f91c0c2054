//go:build gc && !purego

#include "go_asm.h"
#include "textflag.h"

// This is walk.advancePortably with the scans inline. Registers:
//
//	R14	the walk
//	SI, BX	the input and its length
//	R8	the fork
//	R13	its viable steps
//	DI	the step
//	AX	the offset where the step begins
//	R10	where it ends
//	R11	the least offset where it may end
//	R9	where the next mark goes
//	R12	the last place where a group of marks can go
//	Y3, Y4	highNibbleBit and 0x0F bytes

DATA highNibbleBit<>+0(SB)/8, $0x8040201008040201
DATA highNibbleBit<>+8(SB)/8, $0xFFFFFFFFFFFFFFFF
GLOBL highNibbleBit<>(SB), RODATA|NOPTR, $16

DATA nibbleMask<>+0(SB)/4, $0x0F0F0F0F
GLOBL nibbleMask<>(SB), RODATA|NOPTR, $4

// func advanceByVectors(w *walk, input string, buffer []vm.Mark)
TEXT ·advanceByVectors(SB), NOSPLIT, $0-48
// SAVE writes the registers to the position at that offset in the walk.
#define SAVE(at) \
	MOVQ R8, (at+position_fork)(R14);    \
	MOVL R13, (at+position_viable)(R14); \
	MOVQ AX, (at+position_offset)(R14);  \
	MOVQ R9, CX;                         \
	SUBQ buffer_base+24(FP), CX;         \
	SHRQ $3, CX;                         \
	MOVQ CX, (at+position_marked)(R14)

	MOVQ w+0(FP), R14
	MOVQ input_base+8(FP), SI
	MOVQ input_len+16(FP), BX
	MOVQ (walk_position+position_fork)(R14), R8
	MOVL (walk_position+position_viable)(R14), R13
	MOVQ (walk_position+position_offset)(R14), AX
	MOVQ (walk_position+position_marked)(R14), R9
	MOVQ buffer_base+24(FP), CX
	MOVQ buffer_len+32(FP), R12
	LEAQ (CX)(R9*8), R9
	LEAQ (-8*const_markGroup)(CX)(R12*8), R12

	VBROADCASTI128 highNibbleBit<>(SB), Y3
	VPBROADCASTD   nibbleMask<>(SB), Y4
	JMP            fork

	PCALIGN $64

fork:
	CMPL R13, fork_usual(R8)
	JNE  unusual
	MOVQ fork_first(R8), DI

step:
	MOVQ (step_marks+8)(DI), DX
	LEAQ (R9)(DX*8), R15       // where the marks after this step's go
	CMPQ R15, R12
	JGT  leave
	LEAL -1(R13), CX
	ANDL CX, R13

	// The marks count only once R9 has moved past them.
	MOVQ         step_marks(DI), CX
	VMOVQ        AX, X0
	VPBROADCASTQ X0, Y0
	VPADDQ       (CX), Y0, Y1
	VMOVDQU      Y1, (R9)
	CMPQ         DX, $const_markGroup
	JGT          moreMarks

text:
	VMOVDQU  (SI)(AX*1), Y0
	VPSUBB   (step_text+fixedText_low)(DI), Y0, Y0
	VPAND    (step_text+fixedText_keep)(DI), Y0, Y0
	VPSUBUSB (step_text+fixedText_span)(DI), Y0, Y0
	MOVQ     (step_text+fixedText_width)(DI), R10
	ADDQ     AX, R10
	VPTEST   Y0, Y0
	JNZ      unusual
	CMPQ     R10, BX
	JGT      unusual

	CMPB           (step_vector+vectorStops_kind)(DI), $const_distinctStops
	JLT            fits
	VBROADCASTI128 (step_vector+vectorStops_byLowNibble)(DI), Y2
	MOVQ           R10, R11
	JGT            general

distinct:
	VMOVDQU   (SI)(R10*1), Y0
	VPSHUFB   Y0, Y2, Y1
	VPCMPEQB  Y0, Y1, Y0
	VPMOVMSKB Y0, DX
	XORL      (step_vector+vectorStops_flip)(DI), DX
	JZ        distinctNext

found:
	TZCNTL DX, DX   // DX is not zero, so this is right even where it executes as BSF
	ADDQ   DX, R10
	CMPQ   R10, BX
	JGT    scannedAll

scanned:
	ADDQ step_least(DI), R11
	CMPQ R10, R11
	JLT  unusual
	CMPB step_overruns(DI), $0
	JNE  overran

fits:
	TESTL R13, R13
	JNZ   choice

taken:
	MOVQ    R15, R9
	MOVQ    R10, AX
	MOVQ    step_next(DI), R8

next:
	CMPQ    AX, BX
	JEQ     atEnd
	MOVQ    fork_viable(R8), CX
	MOVBLZX (SI)(AX*1), DX
	MOVL    (CX)(DX*4), R13
	CMPL    R13, fork_usual(R8)
	MOVQ    fork_first(R8), DI
	JEQ     step

unusual:
	TESTL  $(const_beyond-1), R13
	JZ     leave
	TZCNTL R13, DI
	IMUL3Q $step__size, DI, DI
	ADDQ   fork_steps(R8), DI
	JMP    step

choice:
	SAVE(walk_latest)
	INCQ walk_untried(R14)
	JMP  taken

overran:
	CMPQ R10, R11
	JEQ  fits

	// A choice at this step's own fork would be forgotten at once, so it is only counted.
	NEGL R13
	ADCQ $1, walk_untried(R14)
	XORL R13, R13
	MOVQ R15, R9
	MOVQ R10, AX
	MOVQ step_next(DI), R8
	SAVE(walk_latest)
	MOVQ R11, (walk_latest+position_low)(R14)
	JMP  next

distinctNext:
	ADDQ $32, R10
	CMPQ R10, BX
	JLT  distinct

scannedAll:
	MOVQ BX, R10
	JMP  scanned

general:
	VMOVDQU   (SI)(R10*1), Y0
	VPSRLW    $4, Y0, Y1
	VPAND     Y4, Y1, Y1
	VPSHUFB   Y0, Y2, Y0
	VPSHUFB   Y1, Y3, Y1
	VPAND     Y1, Y0, Y0
	VPCMPEQB  Y1, Y0, Y0
	VPMOVMSKB Y0, DX
	XORL      (step_vector+vectorStops_flip)(DI), DX
	JNZ       found
	ADDQ      $32, R10
	CMPQ      R10, BX
	JLT       general
	JMP       scannedAll

moreMarks:
	MOVQ $const_markGroup, R10

markGroup:
	VPADDQ  (CX)(R10*8), Y0, Y1
	VMOVDQU Y1, (R9)(R10*8)
	ADDQ    $const_markGroup, R10
	CMPQ    R10, DX
	JLT     markGroup
	JMP     text

atEnd:
	XORL R13, R13

leave:
	SAVE(walk_position)
	VZEROUPPER
	RET
