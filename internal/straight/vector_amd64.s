//go:build gc && !purego

#include "go_asm.h"
#include "textflag.h"

// This is walk.advancePortably with the scans inline.
//
// Its time goes in waiting: a scan cannot load its bytes until the scan before
// has found its stop, some twenty cycles after its own load. So a scan for a short
// field looks at a window of 64 bytes that begins where the scan before it began.
// That load can start early, and only a shift has to wait.
//
// Registers:
//
//	R14	the window
//	SI, BX	the input and its length
//	R8	the fork
//	R13	its viable steps
//	DI	the step
//	AX	the offset where the step begins
//	R10	where it ends
//	R11	where its scan begins
//	R9	where the next mark goes
//	R15	where the marks after this step's go
//	R12	the last place where a group of marks can go
//	Y3, Y4	highNibbleBit and 0x0F bytes

DATA highNibbleBit<>+0(SB)/8, $0x8040201008040201
DATA highNibbleBit<>+8(SB)/8, $0xFFFFFFFFFFFFFFFF
GLOBL highNibbleBit<>(SB), RODATA|NOPTR, $16

DATA nibbleMask<>+0(SB)/4, $0x0F0F0F0F
GLOBL nibbleMask<>(SB), RODATA|NOPTR, $4

// These set a bit in mask for each member, among 32 bytes of the window, of the
// set in Y2. They are the two ways that package scan explains.
#define DISTINCT(at, mask) \
	VMOVDQU   at(SI)(R14*1), Y0; \
	VPSHUFB   Y0, Y2, Y1;        \
	VPCMPEQB  Y0, Y1, Y0;        \
	VPMOVMSKB Y0, mask

#define GENERAL(at, mask) \
	VMOVDQU   at(SI)(R14*1), Y0; \
	VPSRLW    $4, Y0, Y1;        \
	VPAND     Y4, Y1, Y1;        \
	VPSHUFB   Y0, Y2, Y0;        \
	VPSHUFB   Y1, Y3, Y1;        \
	VPAND     Y1, Y0, Y0;        \
	VPCMPEQB  Y1, Y0, Y0;        \
	VPMOVMSKB Y0, mask

// STOPS sets a bit in DX for each stop in the window, and the zero flag if there is none.
#define STOPS(members) \
	members(0, DX);  \
	members(32, CX); \
	SHLQ $32, CX;    \
	ORQ  CX, DX;     \
	XORQ (step_vector+vectorStops_flip)(DI), DX

// func advanceByVectors(w *walk, input string, buffer []vm.Mark)
TEXT ·advanceByVectors(SB), NOSPLIT, $0-48
// SAVE writes the registers to the position at that offset in the walk, which it leaves in DX.
#define SAVE(at) \
	MOVQ w+0(FP), DX;                   \
	MOVQ R8, (at+position_fork)(DX);    \
	MOVL R13, (at+position_viable)(DX); \
	MOVQ AX, (at+position_offset)(DX);  \
	MOVQ R9, CX;                        \
	SUBQ buffer_base+24(FP), CX;        \
	SHRQ $3, CX;                        \
	MOVQ CX, (at+position_marked)(DX)

	MOVQ w+0(FP), DX
	MOVQ input_base+8(FP), SI
	MOVQ input_len+16(FP), BX
	MOVQ (walk_position+position_fork)(DX), R8
	MOVL (walk_position+position_viable)(DX), R13
	MOVQ (walk_position+position_offset)(DX), AX
	MOVQ (walk_position+position_marked)(DX), R9
	MOVQ buffer_base+24(FP), CX
	MOVQ buffer_len+32(FP), R12
	LEAQ (CX)(R9*8), R9
	LEAQ (-8*const_markGroup)(CX)(R12*8), R12
	MOVQ AX, R14

	VBROADCASTI128 highNibbleBit<>(SB), Y3
	VPBROADCASTD   nibbleMask<>(SB), Y4
	JMP            unusual

	PCALIGN $64

step:
	MOVQ (step_marks+8)(DI), DX
	LEAQ (R9)(DX*8), R15
	CMPQ R15, R12
	JGT  leave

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
	JNZ      wrongText
	CMPQ     R10, BX
	JGT      wrongText
	LEAL     -1(R13), CX
	ANDL     CX, R13

	CMPB           (step_vector+vectorStops_kind)(DI), $const_shortDistinct
	JLT            fits
	VBROADCASTI128 (step_vector+vectorStops_byLowNibble)(DI), Y2
	MOVQ           R10, R11
	JGT            otherScan

	STOPS(DISTINCT)

shift:
	MOVQ  R10, CX
	SUBQ  R14, CX
	MOVQ  R10, R14
	CMPQ  CX, $64
	JCC   window     // also if a step that did not fit has left the window ahead
	SHRQ  CX, DX
	TESTQ DX, DX
	JZ    window

found:
	TZCNTQ DX, DX   // DX is not zero, so this is right even where it executes as BSF
	LEAQ   (R14)(DX*1), R10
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
	MOVQ R15, R9
	MOVQ R10, AX
	MOVQ step_next(DI), R8

next:
	CMPQ    AX, BX
	JEQ     atEnd
	MOVQ    fork_viable(R8), CX
	MOVBLZX (SI)(AX*1), DX
	MOVL    (CX)(DX*4), R13
	CMPL    R13, fork_usual(R8)
	MOVQ    step_usual(DI), DI
	JEQ     step

unusual:
	// A loop, where an index would do, lets the processor run ahead on its predictions.
	TESTL $(const_beyond-1), R13
	JZ    leave
	MOVQ  fork_steps(R8), DI
	MOVL  R13, CX

nextStep:
	SHRL $1, CX
	JCS  step
	ADDQ $step__size, DI
	JMP  nextStep

wrongText:
	MOVQ  step_plain(DI), DI
	TESTQ DI, DI
	JNZ   step
	LEAL  -1(R13), CX
	ANDL  CX, R13
	JMP   unusual

choice:
	SAVE(walk_latest)
	INCQ walk_untried(DX)
	JMP  taken

otherScan:
	CMPB (step_vector+vectorStops_kind)(DI), $const_shortGeneral
	JNE  longScan
	STOPS(GENERAL)
	JMP  shift

longScan:
	MOVQ R10, R14

window:
	TESTB $1, (step_vector+vectorStops_kind)(DI)
	JZ    general

distinct:
	STOPS(DISTINCT)
	JNZ  found
	LEAQ 64(R14), CX
	CMPQ CX, BX
	JGE  scannedAll
	MOVQ CX, R14
	JMP  distinct

general:
	STOPS(GENERAL)
	JNZ  found
	LEAQ 64(R14), CX
	CMPQ CX, BX
	JGE  scannedAll
	MOVQ CX, R14
	JMP  general

scannedAll:
	MOVQ BX, R10
	JMP  scanned

overran:
	CMPQ R10, R11
	JEQ  fits

	// A choice at this step's own fork would be forgotten at once, so it is only counted.
	MOVQ w+0(FP), DX
	NEGL R13
	ADCQ $1, walk_untried(DX)
	XORL R13, R13
	MOVQ R15, R9
	MOVQ R10, AX
	MOVQ step_next(DI), R8
	SAVE(walk_latest)
	MOVQ R11, (walk_latest+position_low)(DX)
	JMP  next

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
	// The last step has only marks, and seldom more than a group of them.
	TESTQ  R8, R8
	JZ     leave
	MOVL   fork_atEnd(R8), R13
	TESTL  R13, R13
	JZ     leave
	IMUL3Q $step__size, (fork_steps+8)(R8), DI
	ADDQ   fork_steps(R8), DI
	SUBQ   $step__size, DI
	MOVQ   (step_marks+8)(DI), DX
	CMPQ   DX, $const_markGroup
	JGT    step
	LEAQ   (R9)(DX*8), R15
	CMPQ   R15, R12
	JGT    leave
	MOVQ         step_marks(DI), CX
	VMOVQ        AX, X0
	VPBROADCASTQ X0, Y0
	VPADDQ       (CX), Y0, Y1
	VMOVDQU      Y1, (R9)
	MOVQ         R15, R9
	XORL         R13, R13
	XORL         R8, R8

leave:
	SAVE(walk_position)
	VZEROUPPER
	RET
