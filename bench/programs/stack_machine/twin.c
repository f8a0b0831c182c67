#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    int64_t *stack;
    uint64_t top;
    int64_t *registers;
} Machine;

static Machine machine_new(void) {
    return (Machine){malloc(64 * sizeof(int64_t)), 0, calloc(8, sizeof(int64_t))};
}

static void machine_free(Machine *machine) {
    free(machine->stack);
    free(machine->registers);
}

static void push(Machine *machine, int64_t value) { machine->stack[machine->top++] = value; }
static int64_t pop(Machine *machine) { return machine->stack[--machine->top]; }

static int64_t run(Machine *machine, const int64_t *codes, const int64_t *operands, uint64_t size) {
    int64_t steps = 0;
    for (uint64_t pc = 0; pc < size; pc++, steps++) {
        int64_t code = codes[pc], operand = operands[pc];
        if (code == 0) {
            push(machine, operand);
        } else if (code == 1) {
            push(machine, machine->registers[operand]);
        } else if (code == 2) {
            machine->registers[operand] = pop(machine);
        } else if (code == 3) {
            push(machine, pop(machine) + pop(machine));
        } else if (code == 4) {
            push(machine, pop(machine) * pop(machine));
        } else if (code == 5) {
            int64_t divisor = pop(machine);
            push(machine, pop(machine) % divisor);
        } else if (code == 6) {
            int64_t bound = pop(machine);
            push(machine, pop(machine) < bound);
        } else if (code == 7) {
            push(machine, pop(machine) == pop(machine));
        } else if (code == 8) {
            if (pop(machine) == 0)
                pc = operand;
        } else if (code == 9) {
            if (pop(machine) != 0)
                pc = operand;
        } else {
            printf("primes %" PRId64 "\n", pop(machine));
        }
    }
    return steps;
}

static void assemble(const char *text, int64_t *codes, int64_t *operands) {
    const char *signs = "+*%<=[].";
    Machine brackets = machine_new();
    for (uint64_t pc = 0; text[pc]; pc++) {
        char sign = text[pc];
        operands[pc] = 0;
        if (sign >= '0' && sign <= '9') {
            codes[pc] = 0;
            operands[pc] = sign - '0';
        } else if (sign >= 'a') {
            codes[pc] = 1;
            operands[pc] = sign - 'a';
        } else if (sign >= 'A' && sign <= 'H') {
            codes[pc] = 2;
            operands[pc] = sign - 'A';
        } else {
            codes[pc] = 3 + (strchr(signs, sign) - signs);
        }
        if (codes[pc] == 8) {
            push(&brackets, pc);
        } else if (codes[pc] == 9) {
            operands[pc] = pop(&brackets);
            operands[operands[pc]] = pc;
        }
    }
    machine_free(&brackets);
}

int main(void) {
    int64_t n;
    if (scanf("%" SCNd64, &n) != 1)
        return 1;
    const char *text = "2Bba<[2C1Ecc*b1+<e*[bc%0=[0E0]c1+Ccc*b1+<e*]de+Db1+Bba<]d.";
    uint64_t size = strlen(text);
    int64_t *codes = malloc(size * sizeof *codes);
    int64_t *operands = malloc(size * sizeof *operands);
    assemble(text, codes, operands);
    Machine machine = machine_new();
    machine.registers[0] = n;
    printf("steps %" PRId64 "\n", run(&machine, codes, operands, size));
    machine_free(&machine);
    free(operands);
    free(codes);
    return 0;
}
