#include "board.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
  uint32_t data, state, control, interrupts, baud_divider;
} uart;

#define UART0 ((volatile uart *)0x40004000)
enum { TX_FULL = 1, TX_ENABLE = 1, DIVIDER_FOR_115200_BAUD = 217 };

void board_put(char c) {
  while (UART0->state & TX_FULL) continue;
  UART0->data = (uint8_t)c;
}

/* Asks the emulator to exit, through semihosting. */
static void stop(bool ok) {
  enum { SYS_EXIT = 0x18, APPLICATION_EXIT = 0x20026, RUN_TIME_ERROR = 0x20023 };
  register uint32_t operation __asm__("r0") = SYS_EXIT, reason __asm__("r1") = ok ? APPLICATION_EXIT : RUN_TIME_ERROR;
  for (;;) __asm__ volatile("bkpt 0xAB" : : "r"(operation), "r"(reason));
}

extern uint32_t bss_start[], bss_end[];

static void reset(void) {
  for (volatile uint32_t *word = bss_start; word < bss_end; word++) *word = 0;
  UART0->baud_divider = DIVIDER_FOR_115200_BAUD;
  UART0->control = TX_ENABLE;
  stop(main() == 0);
}

static void fault(void) { stop(false); }

/* Reset, NMI and HardFault. board.ld puts the first stack pointer before them. */
__attribute__((section(".vectors"), used)) static void (*const vectors[])(void) = {reset, fault, fault};
