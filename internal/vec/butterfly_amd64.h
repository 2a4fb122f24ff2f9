// The bodies of split, merge and mixFours, for vectors V0 to V14 of WIDTH bytes.

// SWAP exchanges each real part with its imaginary one.
#define SWAP(from, to) VPERMILPD $0x55, from, to

// ONES fills V14 with 1.0, by which a multiply-add only adds.
#define ONES \
	MOVQ         $0x3ff0000000000000, DX; \
	VMOVQ        DX, X14;                 \
	VBROADCASTSD X14, V14

// TURN multiplies v by re + i·im, and UNTURN by its conjugate.
#define TURN(re, im, v) SWAP(v, V4); VMULPD im, V4, V4; VFMADDSUB213PD V4, re, v
#define UNTURN(re, im, v) SWAP(v, V4); VMULPD im, V4, V4; VFMSUBADD213PD V4, re, v

// BUTTERFLY takes a, b, c and d in V0 to V3. It leaves a+b+c+d in V0, a-b+c-d
// in V2, a-c + i(b-d) in V1 and a-c - i(b-d) in V3.
#define BUTTERFLY \
	VSUBPD         V3, V1, V6;  \
	VADDPD         V3, V1, V7;  \
	VADDPD         V2, V0, V5;  \
	VSUBPD         V2, V0, V1;  \
	SWAP(V6, V6);               \
	VADDPD         V7, V5, V0;  \
	VSUBPD         V7, V5, V2;  \
	VMOVAPD        V1, V3;      \
	VFMADDSUB213PD V6, V14, V1; \
	VFMSUBADD213PD V6, V14, V3

#define STORE(b, d) VMOVUPD V0, (DI); VMOVUPD b, (DI)(R8*1); VMOVUPD V2, (DI)(R8*2); VMOVUPD d, (DI)(R9*1)

#define SPLIT TURN(V8, V9, V1); TURN(V10, V11, V2); TURN(V12, V13, V3); BUTTERFLY; STORE(V1, V3)
#define MERGE BUTTERFLY; UNTURN(V8, V9, V3); UNTURN(V10, V11, V2); UNTURN(V12, V13, V1); STORE(V3, V1)

// PASS takes DI x, R8 the length of a quarter, AX the twiddles and CX their number.
#define PASS(STEP) \
	ONES;                        \
	SHLQ         $4, R8;         \
	LEAQ         (R8)(R8*2), R9; \
block:                           \
	VBROADCASTSD (AX), V8;       \
	VBROADCASTSD 8(AX), V9;      \
	VBROADCASTSD 16(AX), V10;    \
	VBROADCASTSD 24(AX), V11;    \
	VBROADCASTSD 32(AX), V12;    \
	VBROADCASTSD 40(AX), V13;    \
	LEAQ         (DI)(R8*1), DX; \
column:                          \
	VMOVUPD      (DI), V0;       \
	VMOVUPD      (DI)(R8*1), V1; \
	VMOVUPD      (DI)(R8*2), V2; \
	VMOVUPD      (DI)(R9*1), V3; \
	STEP;                        \
	ADDQ         $WIDTH, DI;     \
	CMPQ         DI, DX;         \
	JB           column;         \
	ADDQ         R9, DI;         \
	ADDQ         $48, AX;        \
	DECQ         CX;             \
	JNE          block;          \
	VZEROUPPER

// TERM adds x[j] times its column of the band, by real and imaginary part.
#define TERM(op, j, at, re, im) \
	VMOVUPD      (48-16*j+at)(AX), V4; \
	VBROADCASTSD (16*j)(DI), V5;       \
	VBROADCASTSD (16*j+8)(DI), V6;     \
	op           V4, V5, re;           \
	op           V4, V6, im

// FOUR_SUMS leaves in re the outputs of mixFours from byte at on.
#define FOUR_SUMS(at, re, im) \
	TERM(VMULPD, 0, at, re, im);      \
	TERM(VFMADD231PD, 1, at, re, im); \
	TERM(VFMADD231PD, 2, at, re, im); \
	TERM(VFMADD231PD, 3, at, re, im); \
	SWAP(im, im);                     \
	VFMADDSUB213PD im, V14, re
