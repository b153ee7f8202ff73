# "make run" builds the firmware and runs it on an emulated Cortex-M4.
BUILD  = build
LBMC   = go run ../../cmd/lbmc
TABLE  = small
WINDOW = 1024

CC      = arm-none-eabi-gcc
CFLAGS  = -std=c99 -mcpu=cortex-m4 -mthumb -Os -ffreestanding -Wall -Wextra -Werror -I$(BUILD) -DWINDOW=$(WINDOW)
SOURCES = src/main.c src/board.c $(BUILD)/lbmz.c $(BUILD)/blink.lbmz.c

$(BUILD)/firmware.elf: $(SOURCES) src/board.h src/board.ld
	$(CC) $(CFLAGS) -nostdlib -T src/board.ld -o $@ $(SOURCES)

$(BUILD)/lbmz.c: Makefile
	$(LBMC) -table $(TABLE) -emit-decoder $(BUILD)

$(BUILD)/blink.lbmz.c: blink.lisp banner.txt Makefile | $(BUILD)/lbmz.c
	$(LBMC) -format c -table $(TABLE) -window $(WINDOW) -max-size 4K -o $@ blink.lisp

.PHONY: run
run: $(BUILD)/firmware.elf
	qemu-system-arm -machine mps2-an386 -display none -monitor none -serial stdio -semihosting -kernel $<
