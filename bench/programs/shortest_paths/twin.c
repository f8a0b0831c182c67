#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    uint64_t state;
} Random;

static uint64_t below(Random *random, uint64_t bound) {
    random->state = random->state * 6364136223846793005u + 1442695040888963407u;
    return random->state / 8589934592u % bound;
}

typedef struct {
    uint64_t target;
    int64_t weight;
} Edge;

#define DEFINE_VECTOR(Name, T)                                                  \
    typedef struct {                                                            \
        T *cells;                                                               \
        uint64_t used, capacity;                                                \
    } Name;                                                                     \
    static Name Name##_new(void) { return (Name){malloc(sizeof(T)), 0, 1}; }    \
    static void Name##_push(Name *vector, T item) {                             \
        if (vector->used == vector->capacity) {                                 \
            vector->capacity *= 2;                                              \
            vector->cells = realloc(vector->cells, vector->capacity * sizeof(T)); \
        }                                                                       \
        vector->cells[vector->used++] = item;                                   \
    }

DEFINE_VECTOR(Numbers, int64_t)
DEFINE_VECTOR(Edges, Edge)

static void swap(int64_t *a, int64_t *b) {
    int64_t held = *a;
    *a = *b;
    *b = held;
}

static void heap_push(Numbers *heap, int64_t key) {
    uint64_t child = heap->used;
    Numbers_push(heap, key);
    while (child > 0) {
        uint64_t parent = (child - 1) / 2;
        if (heap->cells[parent] <= key)
            return;
        swap(&heap->cells[parent], &heap->cells[child]);
        child = parent;
    }
}

static void sift_down(Numbers *heap) {
    uint64_t parent = 0;
    while (parent * 2 + 1 < heap->used) {
        uint64_t child = parent * 2 + 1;
        if (child + 1 < heap->used && heap->cells[child + 1] < heap->cells[child])
            child++;
        if (heap->cells[parent] <= heap->cells[child])
            return;
        swap(&heap->cells[parent], &heap->cells[child]);
        parent = child;
    }
}

static int64_t heap_pop(Numbers *heap) {
    swap(&heap->cells[0], &heap->cells[heap->used - 1]);
    int64_t least = heap->cells[--heap->used];
    sift_down(heap);
    return least;
}

static int64_t total_distance(const Edges *graph, uint64_t count, uint64_t start) {
    Numbers best = Numbers_new();
    while (best.used < count)
        Numbers_push(&best, 1000000000);
    Numbers heap = Numbers_new();
    best.cells[start] = 0;
    heap_push(&heap, start);
    int64_t total = 0;
    while (heap.used > 0) {
        int64_t key = heap_pop(&heap);
        uint64_t node = key % 1048576;
        int64_t distance = key / 1048576;
        if (distance != best.cells[node])
            continue;
        total += distance;
        for (uint64_t i = 0; i < graph[node].used; i++) {
            const Edge *edge = &graph[node].cells[i];
            int64_t through = distance + edge->weight;
            if (through < best.cells[edge->target]) {
                best.cells[edge->target] = through;
                heap_push(&heap, through * 1048576 + edge->target);
            }
        }
    }
    free(heap.cells);
    free(best.cells);
    return total;
}

int main(void) {
    int64_t n;
    if (scanf("%" SCNd64, &n) != 1)
        return 1;
    Random random = {2718};
    Edges *graph = malloc(n * sizeof *graph);
    for (int64_t node = 0; node < n; node++) {
        graph[node] = Edges_new();
        uint64_t degree = 3 + below(&random, 6);
        while (graph[node].used < degree) {
            uint64_t target = below(&random, n);
            Edges_push(&graph[node], (Edge){target, 1 + below(&random, 100)});
        }
    }
    int64_t total = 0;
    for (int64_t start = 0; start < n; start += 40)
        total += total_distance(graph, n, start);
    printf("total %" PRId64 "\n", total);
    for (int64_t node = 0; node < n; node++)
        free(graph[node].cells);
    free(graph);
    return 0;
}
