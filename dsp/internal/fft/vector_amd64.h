// XOR with the first 32 bytes negates real parts, and with the last 32 imaginary parts.
DATA signs<>+0(SB)/8, $0x8000000000000000
DATA signs<>+8(SB)/8, $0
DATA signs<>+16(SB)/8, $0x8000000000000000
DATA signs<>+24(SB)/8, $0
DATA signs<>+32(SB)/8, $0x8000000000000000
GLOBL signs<>(SB), RODATA|NOPTR, $40

// out = z·(re + j·im), where re and im fill both halves of each number.
#define MULTIPLY(z, re, im, out) \
	VPERMILPD      $5, z, out; \
	VMULPD         im, out, out; \
	VFMADDSUB231PD re, z, out
