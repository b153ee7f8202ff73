/* Far less than the board has, to show how little is needed. */
MEMORY {
  flash (rx) : ORIGIN = 0x00000000, LENGTH = 8K
  ram   (rw) : ORIGIN = 0x20000000, LENGTH = 4K
}

SECTIONS {
  .text : {
    LONG(ORIGIN(ram) + LENGTH(ram))
    KEEP(*(.vectors))
    *(.text* .rodata*)
  } > flash

  .data : { *(.data*) } > ram
  ASSERT(SIZEOF(.data) == 0, "reset copies no initialized variables")

  .bss : ALIGN(4) {
    bss_start = .;
    *(.bss* COMMON)
    . = ALIGN(4);
    bss_end = .;
  } > ram

  .stack (NOLOAD) : { . += 512; } > ram
}
