//go:build gc && !purego && !race

#include "go_asm.h"
#include "textflag.h"

// The kernel for AVX2. kernel_unsafe.go says what it does.
//
// Its time goes in waiting: a scan cannot load its bytes until the scan before
// has found its stop, some twenty cycles after its own load. So a scan for a short
// field looks at a window of 64 bytes that begins where the scan before it began.
// That load can start early, and only a shift has to wait.
//
// Registers:
//
//	R12	the walk
//	SI, BX	the input, and the end of the kernel's text
//	R8	the fork
//	R13	its viable steps
//	DI	the step
//	AX	the offset where the step begins
//	R10	where it ends
//	R11	where its scan begins
//	R14	the window
//	R15, R9	the marks, and how many there are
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

#define KIND (step_vector+vectorStops_kind)(DI)
#define SPENT (walk_budget+budget_spent)(R12)
#define SPENDABLE (walk_budget+budget_spendable)(R12)
#define FURTHEST (walk_budget+budget_furthest)(R12)

// These are copied to the frame, for want of registers.
#define LENGTH 0(SP)
#define ROOM 8(SP)
#define CHOICES 16(SP)
#define RING_MASK 24(SP)

// CHOICE turns the depth in DX into the address of that choice point.
#define CHOICE \
	ANDQ   RING_MASK, DX;         \
	IMUL3Q $Choice__size, DX, DX; \
	ADDQ   CHOICES, DX

// PUSH adds a choice point with the fork and the marks, and leaves its address in DX.
#define PUSH \
	MOVQ walk_depth(R12), DX;  \
	INCQ walk_depth(R12);      \
	CHOICE;                    \
	MOVQ R8, Choice_fork(DX);  \
	MOVL R9, Choice_marked(DX)

// FIRST_MARKS copies the first group of the step's marks, from CX, or leaves if there
// is no room. They count only once R9 has moved past them.
#define FIRST_MARKS \
	CMPQ         R9, ROOM;           \
	JGT          leave;              \
	MOVQ         step_marks(DI), CX; \
	VMOVQ        AX, X0;             \
	VPBROADCASTQ X0, Y0;             \
	VPADDQ       (CX), Y0, Y1;       \
	VMOVDQU      Y1, (R15)(R9*8)

// LEAVE_IF_MORE leaves if the input goes on after the kernel's text.
#define LEAVE_IF_MORE \
	CMPQ BX, LENGTH; \
	JNE  leave

// func kernel(w *walk, b *buffers)
TEXT ·kernel(SB), NOSPLIT, $32-16
	MOVQ b+8(FP), DX
	MOVQ buffers_Input(DX), SI
	MOVQ (buffers_Input+8)(DX), CX
	MOVQ CX, LENGTH
	MOVQ buffers_Marks(DX), R15
	MOVQ (buffers_Marks+8)(DX), CX
	SUBQ $const_markGroup, CX
	MOVQ CX, ROOM
	MOVQ buffers_Choices(DX), CX
	MOVQ CX, CHOICES
	MOVQ (buffers_Choices+8)(DX), CX
	DECQ CX
	MOVQ CX, RING_MASK

	MOVQ w+0(FP), R12
	MOVQ walk_fork(R12), R8
	MOVL walk_viable(R12), R13
	MOVQ walk_offset(R12), AX
	MOVQ walk_marked(R12), R9
	MOVQ AX, R14

	LEAQ    const_maxAdvance(AX), BX
	CMPQ    BX, walk_kernelEnd(R12)
	CMOVQGT walk_kernelEnd(R12), BX

	VBROADCASTI128 highNibbleBit<>(SB), Y3
	VPBROADCASTD   nibbleMask<>(SB), Y4
	JMP            unusual

	PCALIGN $64

step:
	CMPL step_status(DI), $const_ordinary
	JNE  otherStatus
	FIRST_MARKS

text:
	VMOVDQU  (SI)(AX*1), Y0
	VPSUBB   (step_text+fixedText_low)(DI), Y0, Y0
	VPAND    (step_text+fixedText_keep)(DI), Y0, Y0
	VPSUBUSB (step_text+fixedText_span)(DI), Y0, Y0
	MOVQ     (step_text+fixedText_width)(DI), R10
	ADDQ     AX, R10
	CMPQ     R10, BX
	JGT      shortText
	VPTEST   Y0, Y0
	JNZ      wrongText

	CMPB           KIND, $const_shortDistinct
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
	TZCNTQ DX, DX // DX is not zero, so this is right even where it executes as BSF

passed:
	LEAQ (R14)(DX*1), R10
	CMPQ R10, BX
	JGT  scannedAll

scanned:
	MOVL step_least(DI), CX
	ADDQ CX, R11
	CMPQ R10, R11
	JLT  nextViable

fits:
	LEAL -1(R13), CX
	ANDL CX, R13
	JNZ  choose

taken:
	ADDQ (step_marks+8)(DI), R9
	MOVQ R10, AX
	MOVQ step_next(DI), R8
	CMPL step_retreat(DI), $0
	JNE  mayRetreat

next:
	CMPQ    AX, BX
	JEQ     atEnd
	MOVQ    fork_viable(R8), CX
	MOVBLZX (SI)(AX*1), DX
	MOVL    (CX)(DX*4), R13

expected:
	CMPL    R13, step_usualSet(DI)
	MOVQ    step_usual(DI), DI
	JEQ     step

unusual:
	// A loop, where an index would do, lets the processor run ahead on its predictions.
	TESTL R13, R13
	JZ    stuck
	MOVQ  fork_steps(R8), DI
	MOVL  R13, CX

nextStep:
	SHRL $1, CX
	JCS  step
	ADDQ $step__size, DI
	JMP  nextStep

shortText:
	LEAVE_IF_MORE

wrongText:
	CMPB  (SI)(AX*1), $0 // a step with text is not viable at the end
	JLT   leave
	MOVQ  step_plain(DI), DI
	TESTQ DI, DI
	JNZ   step
	MOVQ  SPENT, CX
	ADDQ  $const_missCost, CX
	CMPQ  CX, SPENDABLE
	JGT   leave
	MOVQ  CX, SPENT

nextViable:
	LEAL -1(R13), CX
	ANDL CX, R13
	JMP  unusual

choose:
	MOVQ step_key(DI), DX
	ADDQ AX, DX
	MOVL AX, CX
	ANDL $(const_seenSize-1), CX
	CMPQ DX, walk_seen(R12)(CX*8)
	JEQ  seen
	MOVQ DX, walk_seen(R12)(CX*8)
	PUSH
	MOVL R13, Choice_steps(DX)
	MOVQ AX, Choice_offset(DX)
	MOVQ AX, Choice_low(DX)
	JMP  taken

mayRetreat:
	CMPQ AX, R11
	JEQ  next
	PUSH
	MOVL step_retreat(DI), CX
	MOVL CX, Choice_steps(DX)
	LEAQ -1(AX), CX
	MOVQ CX, Choice_offset(DX)
	MOVQ R11, Choice_low(DX)
	JMP  next

otherScan:
	CMPB KIND, $const_shortGeneral
	JNE  notShort
	STOPS(GENERAL)
	JMP  shift

notShort:
	MOVQ R10, R14
	CMPB KIND, $const_countedDistinct
	JEQ  countedDistinct
	JGT  countedGeneral

window:
	TESTB $1, KIND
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
	LEAVE_IF_MORE
	MOVQ BX, R10
	JMP  scanned

countedDistinct:
	STOPS(DISTINCT)
	JMP  counted

countedGeneral:
	STOPS(GENERAL)

counted:
	// A run that fills the window is left to the Go code.
	BTSQ    $63, DX
	TZCNTQ  DX, DX
	CMPQ    DX, step_most(DI)
	CMOVQGT step_most(DI), DX
	CMPQ    DX, $63
	JNE     passed
	JMP     leave

moreMarks:
	MOVQ (step_marks+8)(DI), DX
	LEAQ (R9)(DX*1), R10
	CMPQ R10, ROOM
	JGT  leave
	MOVQ $const_markGroup, R10
	LEAQ (R15)(R9*8), R11

markGroup:
	VPADDQ  (CX)(R10*8), Y0, Y1
	VMOVDQU Y1, (R11)(R10*8)
	ADDQ    $const_markGroup, R10
	CMPQ    R10, DX
	JLT     markGroup
	JMP     text

seen:
	XORL R13, R13
	MOVQ R10, AX

stuck:
	// This is walk.goBack. DI is what will have been spent, but for the offset to go back to.
	MOVQ    walk_depth(R12), DX
	MOVQ    walk_deepest(R12), CX
	CMPQ    CX, DX
	CMOVQLT DX, CX
	MOVQ    CX, walk_deepest(R12)
	SUBQ    RING_MASK, CX
	CMPQ    DX, CX
	JLT     leave
	DECQ    DX
	JLT     leave
	CHOICE
	MOVQ    Choice_low(DX), R11
	MOVQ    SPENT, DI
	LEAQ    const_backCost(DI)(AX*1), DI
	MOVQ    DI, CX
	SUBQ    R11, CX
	CMPQ    CX, SPENDABLE
	JGT     leave
	MOVQ    FURTHEST, CX
	CMPQ    CX, AX
	CMOVQLT AX, CX
	MOVQ    CX, FURTHEST
	MOVQ    Choice_fork(DX), R8
	MOVL    Choice_steps(DX), R13
	MOVL    Choice_marked(DX), R9
	MOVQ    Choice_offset(DX), AX
	MOVQ    fork_viable(R8), R10

retreat:
	CMPQ    AX, R11
	JEQ     usedUp
	MOVBLZX (SI)(AX*1), CX
	DECQ    AX
	TESTL   R13, (R10)(CX*4)
	JZ      retreat
	MOVQ    AX, Choice_offset(DX)
	INCQ    AX
	JMP     resume

usedUp:
	DECQ walk_depth(R12)

resume:
	SUBQ    AX, DI
	MOVQ    DI, SPENT
	MOVQ    AX, R14
	CMPQ    AX, BX
	JEQ     unusual // no scan retreats to here, so the steps are all viable
	MOVBLZX (SI)(AX*1), CX
	ANDL    (R10)(CX*4), R13
	TESTB   CX, CX
	JPL     unusual
	JMP     leave   // this may be the middle of a character

atEnd:
	MOVL    fork_atEnd(R8), R13
	CMPQ    BX, LENGTH
	JEQ     expected
	MOVQ    fork_viable(R8), CX
	MOVBLZX (SI)(AX*1), DX
	MOVL    (CX)(DX*4), R13
	JMP     leave

otherStatus:
	JLT  leave
	FIRST_MARKS
	CMPL step_status(DI), $const_accepting
	JLT  moreMarks
	ADDQ (step_marks+8)(DI), R9
	XORL R8, R8

leave:
	MOVQ R8, walk_fork(R12)
	MOVL R13, walk_viable(R12)
	MOVQ AX, walk_offset(R12)
	MOVQ R9, walk_marked(R12)
	VZEROUPPER
	RET
