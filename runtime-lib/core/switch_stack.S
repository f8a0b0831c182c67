// [[noreturn]] void atlas_switch_stack(char* top, void (*body)())
// This is the outermost frame, both for unwinders and for the chain of frame pointers.

        .intel_syntax noprefix
        .section .text.atlas_switch_stack, "ax", @progbits
        .globl  atlas_switch_stack
        .type   atlas_switch_stack, @function
atlas_switch_stack:
        .cfi_startproc
        .cfi_undefined rip
        mov     rsp, rdi
        xor     ebp, ebp
        call    rsi
        ud2
        .cfi_endproc
        .size   atlas_switch_stack, . - atlas_switch_stack

        .section .note.GNU-stack, "", @progbits
