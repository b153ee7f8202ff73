/* The Arm MPS2 board with the AN386 image, a Cortex-M4, as QEMU emulates it. */
#ifndef BOARD_H
#define BOARD_H

/* Runs after reset. QEMU exits with 0 if it returns 0, and otherwise with 1. */
int main(void);

/* Sends a character over the first UART. */
void board_put(char c);

#endif
