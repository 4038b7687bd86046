/* Starts a program on QEMU's mps2-an386 board. A real board has its vendor's start-up code. */
#include <stdint.h>

/* The C library's entry, which calls `main`. */
void _start(void);

static void reset(void) {
    /* The floating-point unit is off until CPACR grants access to it. */
    *(volatile uint32_t *)0xE000ED88 |= 0xFu << 20;
    __asm__ volatile("dsb\n\tisb");
    _start();
}

/* The processor reads the top of its stack and its first instruction's address from here. */
__attribute__((section(".vectors"))) const struct {
    uintptr_t stack;
    void (*reset)(void);
} vectors = {0x20400000, reset};
