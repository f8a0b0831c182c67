/* A static executable in three segments: constants, code, and data. Each starts on a new page of
   memory but follows the one before it in the file, which therefore holds no padding. */

ENTRY(_start)

PHDRS
{
  constants PT_LOAD FILEHDR PHDRS FLAGS(4);
  code PT_LOAD FLAGS(5);
  data PT_LOAD FLAGS(6);
  unwind_index PT_GNU_EH_FRAME FLAGS(4);
  stack PT_GNU_STACK FLAGS(6);
}

SECTIONS
{
  . = 0x400000 + SIZEOF_HEADERS;
  .rodata : { *(.rodata .rodata.*) } :constants
  .eh_frame_hdr : { *(.eh_frame_hdr) } :constants :unwind_index
  .eh_frame : { KEEP(*(.eh_frame)) } :constants

  . += CONSTANT(MAXPAGESIZE);
  .text : { *(.text .text.*) } :code

  . += CONSTANT(MAXPAGESIZE);
  .data : { *(.data .data.*) } :data
  /* Strings in .data are read up to 16 bytes past their end, which .bss makes safe. */
  .bss : { *(.bss .bss.*) *(COMMON) } :data

  /DISCARD/ : { *(.comment) *(.note.GNU-stack) *(.note.gnu.property) }
}
