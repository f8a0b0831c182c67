// void* call_stub_and_watch_registers(void (*stub)(), uint64_t argument)

#define GENERAL rax, rbx, rcx, rdx, rsi, rdi, rbp, r8, r9, r10, r12, r13, r14, r15
#define VECTOR 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15

        .intel_syntax noprefix
        .text
        .globl  call_stub_and_watch_registers
call_stub_and_watch_registers:
        .irp    register, rbx, rbp, r12, r13, r14, r15, rdi, rdi
        push    \register
        .endr
        mov     r11, rsi

        .irp    number, VECTOR
        mov     eax, 100 + \number
        movq    xmm\number, rax
        .endr
        .set    value, 1
        .irp    register, GENERAL
        mov     \register, value
        .set    value, value + 1
        .endr

        call    [rsp]

        .set    value, 1
        .irp    register, GENERAL
        cmp     \register, value
        jne     changed
        .set    value, value + 1
        .endr
        .irp    number, VECTOR
        movq    rax, xmm\number
        cmp     rax, 100 + \number
        jne     changed
        .endr

        mov     rax, r11
        .irp    register, rdi, rdi, r15, r14, r13, r12, rbp, rbx
        pop     \register
        .endr
        ret
changed:
        ud2

        .section .note.GNU-stack, "", @progbits
