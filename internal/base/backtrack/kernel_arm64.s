//go:build gc && !purego && !race

#include "go_asm.h"
#include "textflag.h"

// The kernel for NEON. kernel_unsafe.go says what it does. It has one kind of
// scan, 16 bytes at a time, whatever vectorStops.kind prefers.
//
// Registers:
//
//	R0	the walk
//	R1, R2	the input and its length
//	R3	the end of the kernel's text
//	R4, R5	the marks, and how many may be set
//	R6, R7	the ring of choice points, and its length
//	R8	the fork
//	R9	its viable steps
//	R10	the offset where the step begins
//	R11	how many marks there are
//	R12	the step
//	R13	where it ends
//	R14	where its scan begins
//	R15	how many marks there are after it
//	R16, R17	the walk's depth and deepest
//	R19-R24	temporaries
//	V16, V17	for each high nibble of ASCII its bit, and 0x0F bytes

#define SPENT (walk_budget+budget_spent)(R0)
#define SPENDABLE (walk_budget+budget_spendable)(R0)
#define FURTHEST (walk_budget+budget_furthest)(R0)

// CHOICE turns the depth in R19 into the address of that choice point.
#define CHOICE \
	SUB  $1, R7, R20;        \
	AND  R20, R19;           \
	MOVD $Choice__size, R20; \
	MADD R20, R6, R19, R19

// PUSH adds a choice point with the fork and the marks, and leaves its address in R19.
#define PUSH \
	MOVD R16, R19;               \
	ADD  $1, R16;                \
	CHOICE;                      \
	MOVD R8, Choice_fork(R19);   \
	MOVW R11, Choice_marked(R19)

// VIABLE_AT loads the byte at R10 into R20, and the steps that it allows into set.
#define VIABLE_AT(set) \
	MOVD  fork_viable(R8), R21; \
	MOVBU (R1)(R10), R20;       \
	MOVWU (R21)(R20<<2), set

// LEAVE_IF_MORE leaves if the input goes on after the kernel's text.
#define LEAVE_IF_MORE \
	CMP R2, R3; \
	BNE leave

// func kernel(w *walk, b *buffers)
TEXT ·kernel(SB), NOSPLIT|NOFRAME, $0-16
	MOVD  b+8(FP), R0
	LDP   buffers_Input(R0), (R1, R2)
	LDP   buffers_Marks(R0), (R4, R5)
	LDP   buffers_Choices(R0), (R6, R7)
	SUB   $const_markGroup, R5
	MOVD  w+0(FP), R0
	MOVD  walk_fork(R0), R8
	MOVWU walk_viable(R0), R9
	MOVD  walk_offset(R0), R10
	MOVD  walk_marked(R0), R11
	MOVD  walk_depth(R0), R16
	MOVD  walk_deepest(R0), R17

	MOVD walk_kernelEnd(R0), R3
	ADD  $const_maxAdvance, R10, R19
	CMP  R3, R19
	CSEL LT, R19, R3, R3

	MOVD  $0x8040201008040201, R19
	FMOVD R19, F16
	VMOVI $0x0F, V17.B16
	B     unusual

step:
	// Another goroutine may have built the step just now, so this load acquires.
	ADD   $step_status, R12, R19
	LDARW (R19), R24
	CMP   $const_ordinary, R24
	BLT   leave

marks:
	// They count only once R11 has moved past them.
	MOVD (step_marks+8)(R12), R21
	ADD  R21, R11, R15
	CMP  R5, R15
	BGT  leave
	MOVD step_marks(R12), R19
	ADD  R11<<3, R4, R20
	VDUP R10, V2.D2

markGroup:
	VLD1.P 32(R19), [V0.D2, V1.D2]
	VADD   V2.D2, V0.D2, V0.D2
	VADD   V2.D2, V1.D2, V1.D2
	VST1.P [V0.D2, V1.D2], 32(R20)
	SUBS   $const_markGroup, R21
	BGT    markGroup
	CMP    $const_accepting, R24
	BEQ    accept

	MOVD  (step_text+fixedText_width)(R12), R13
	ADD   R10, R13
	CMP   R3, R13
	BGT   shortText
	ADD   R1, R10, R19
	VLD1  (R19), [V0.B16, V1.B16]
	FLDPQ (step_text+fixedText_low)(R12), (F2, F3)
	FLDPQ (step_text+fixedText_keep)(R12), (F4, F5)
	FLDPQ (step_text+fixedText_span)(R12), (F6, F7)
	VSUB  V2.B16, V0.B16, V0.B16
	VSUB  V3.B16, V1.B16, V1.B16
	VAND  V4.B16, V0.B16, V0.B16
	VAND  V5.B16, V1.B16, V1.B16
	VUMAX V6.B16, V0.B16, V0.B16 // which gives the span back where the byte fits
	VUMAX V7.B16, V1.B16, V1.B16
	VEOR  V6.B16, V0.B16, V0.B16
	VEOR  V7.B16, V1.B16, V1.B16
	VORR  V1.B16, V0.B16, V0.B16
	VMOV  V0.D[0], R19
	VMOV  V0.D[1], R20
	ORR   R20, R19
	CBNZ  R19, wrongText

	MOVBU (step_vector+vectorStops_kind)(R12), R19
	CBZ   R19, fits

	// The scan goes no further than R22.
	MOVD  R13, R14
	MOVD  R3, R22
	MOVD  step_most(R12), R19
	CBZ   R19, tables
	ADD   R13, R19
	CMP   R3, R19
	CSEL  LT, R19, R3, R22

tables:
	FMOVQ (step_vector+vectorStops_byLowNibble)(R12), F2
	MOVD  (step_vector+vectorStops_flip)(R12), R19
	VDUP  R19, V3.D2

block:
	ADD    R1, R13, R19
	VLD1   (R19), [V0.B16]
	VUSHR  $4, V0.B16, V1.B16
	VAND   V17.B16, V0.B16, V0.B16
	VTBL   V0.B16, [V2.B16], V0.B16
	VTBL   V1.B16, [V16.B16], V1.B16
	VCMTST V1.B16, V0.B16, V0.B16
	VEOR   V3.B16, V0.B16, V0.B16    // all ones for each stop
	VMOV   V0.D[0], R19
	VMOV   V0.D[1], R20
	CBNZ   R19, found
	CBNZ   R20, foundInSecondHalf
	ADD    $16, R13
	CMP    R22, R13
	BLT    block
	B      scannedAll

foundInSecondHalf:
	ADD  $8, R13
	MOVD R20, R19

found:
	RBIT R19, R19
	CLZ  R19, R19
	ADD  R19>>3, R13, R13
	CMP  R22, R13
	BGT  scannedAll

scanned:
	MOVW step_least(R12), R19
	ADD  R19, R14
	CMP  R14, R13
	BLT  nextViable

fits:
	SUB  $1, R9, R19
	ANDS R19, R9
	BNE  choose

taken:
	MOVD  R15, R11
	MOVD  R13, R10
	MOVD  step_next(R12), R8
	MOVWU step_retreat(R12), R22
	CBNZ  R22, mayRetreat

next:
	CMP   R3, R10
	BEQ   atEnd
	VIABLE_AT(R9)

expected:
	MOVWU step_usualSet(R12), R19
	MOVD  step_usual(R12), R12
	CMP   R19, R9
	BEQ   step

unusual:
	CBZ  R9, stuck
	MOVD fork_steps(R8), R12
	MOVD R9, R19

nextStep:
	TBNZ $0, R19, step
	LSR  $1, R19
	ADD  $step__size, R12
	B    nextStep

shortText:
	LEAVE_IF_MORE

wrongText:
	MOVBU (R1)(R10), R19 // a step with text is not viable at the end
	TBNZ  $7, R19, leave
	MOVD  step_plain(R12), R12
	CBNZ  R12, marks
	MOVD  SPENT, R19
	MOVD  SPENDABLE, R20
	ADD   $const_missCost, R19
	CMP   R20, R19
	BGT   leave
	MOVD  R19, SPENT

nextViable:
	SUB $1, R9, R19
	AND R19, R9
	B   unusual

scannedAll:
	MOVD R22, R13
	CMP  R3, R13
	BNE  scanned
	LEAVE_IF_MORE
	B    scanned

choose:
	MOVD step_key(R12), R21
	ADD  R10, R21
	AND  $(const_seenSize-1), R10, R19
	ADD  R19<<3, R0, R19
	MOVD walk_seen(R19), R20
	CMP  R20, R21
	BEQ  seen
	MOVD R21, walk_seen(R19)
	PUSH
	MOVW R9, Choice_steps(R19)
	MOVD R10, Choice_offset(R19)
	MOVD R10, Choice_low(R19)
	B    taken

mayRetreat:
	CMP  R14, R10
	BEQ  next
	PUSH
	SUB  $1, R10, R20
	MOVW R22, Choice_steps(R19)
	MOVD R20, Choice_offset(R19)
	MOVD R14, Choice_low(R19)
	B    next

seen:
	MOVD ZR, R9
	MOVD R13, R10

stuck:
	// This is walk.goBack. R23 is what will have been spent, but for the offset to go back to.
	CBZ   R16, leave
	CMP   R16, R17
	CSEL  LT, R16, R17, R17
	SUB   R7, R17, R19
	CMP   R19, R16
	BLE   leave
	SUB   $1, R16, R19
	CHOICE
	MOVD  Choice_low(R19), R14
	MOVD  SPENT, R23
	ADD   R10, R23
	ADD   $const_backCost, R23
	SUB   R14, R23, R20
	MOVD  SPENDABLE, R21
	CMP   R21, R20
	BGT   leave
	MOVD  FURTHEST, R20
	CMP   R10, R20
	CSEL  LT, R10, R20, R20
	MOVD  R20, FURTHEST
	MOVD  Choice_fork(R19), R8
	MOVWU Choice_steps(R19), R9
	MOVWU Choice_marked(R19), R11
	MOVD  Choice_offset(R19), R10

retreat:
	CMP  R14, R10
	BEQ  usedUp
	VIABLE_AT(R24)
	SUB  $1, R10
	TST  R24, R9
	BEQ  retreat
	MOVD R10, Choice_offset(R19)
	ADD  $1, R10
	B    resume

usedUp:
	SUB $1, R16

resume:
	SUB  R10, R23
	MOVD R23, SPENT
	CMP  R3, R10
	BEQ  unusual          // no scan retreats to here, so the steps are all viable
	VIABLE_AT(R24)
	AND  R24, R9
	TBZ  $7, R20, unusual
	B    leave            // this may be the middle of a character

atEnd:
	MOVWU fork_atEnd(R8), R9
	CMP   R2, R3
	BEQ   expected
	VIABLE_AT(R9)
	B     leave

accept:
	MOVD R15, R11
	MOVD ZR, R8

leave:
	MOVD R8, walk_fork(R0)
	MOVW R9, walk_viable(R0)
	MOVD R10, walk_offset(R0)
	MOVD R11, walk_marked(R0)
	MOVD R16, walk_depth(R0)
	MOVD R17, walk_deepest(R0)
	RET
