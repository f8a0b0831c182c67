// The heap's slow paths as compiled code calls them: the argument and result in r11, any stack
// alignment, and every other register kept. Destroying is frequent, so it saves no vector registers:
// this folder is compiled without them, and destroying leaves it only to report a fault.

        .intel_syntax noprefix

.macro  FOR_EACH_VECTOR action
        .irp    number, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
        \action \number
        .endr
.endm

.macro  SAVE_VECTOR number
        movaps  [rsp + 16 * \number], xmm\number
.endm

.macro  RESTORE_VECTOR number
        movaps  xmm\number, [rsp + 16 * \number]
.endm

.macro  STUB name, target, saves_vectors
        .section .text.\name, "ax", @progbits
        .globl  \name
        .type   \name, @function
        .p2align 4
\name:
        .cfi_startproc
        push    rbp
        .cfi_def_cfa_offset 16
        .cfi_offset rbp, -16
        mov     rbp, rsp
        .cfi_def_cfa_register rbp
        and     rsp, -16
        .irp    register, rax, rcx, rdx, rsi, rdi, r8, r9, r10
        push    \register
        .endr
        .if     \saves_vectors
        sub     rsp, 16 * 16
        FOR_EACH_VECTOR SAVE_VECTOR
        .endif
        mov     rdi, r11
        call    \target
        mov     r11, rax
        .if     \saves_vectors
        FOR_EACH_VECTOR RESTORE_VECTOR
        add     rsp, 16 * 16
        .endif
        .irp    register, r10, r9, r8, rdi, rsi, rdx, rcx, rax
        pop     \register
        .endr
        leave
        .cfi_def_cfa rsp, 8
        .cfi_restore rbp
        ret
        .cfi_endproc
        .size   \name, . - \name
.endm

        STUB    atlas_refill_stub, atlas_grow_heap, 1
        STUB    atlas_destroy_stub, atlas_destroy, 0

        .section .note.GNU-stack, "", @progbits
