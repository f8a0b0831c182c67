#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    uint64_t state;
} Random;

static uint64_t below(Random *random, uint64_t bound) {
    random->state = random->state * 6364136223846793005u + 1442695040888963407u;
    return random->state / 8589934592u % bound;
}

static int64_t min(int64_t a, int64_t b) { return a < b ? a : b; }

static char *random_text(uint64_t length, Random *random) {
    char *letters = calloc(length + 1, 1);
    for (uint64_t i = 0; i < length; i++)
        letters[i] = 'a' + below(random, 4);
    return letters;
}

static int64_t edit_distance(const char *a, const char *b) {
    uint64_t height = strlen(a), width = strlen(b);
    int64_t *above = malloc((width + 1) * sizeof *above);
    int64_t *row = malloc((width + 1) * sizeof *row);
    for (uint64_t x = 0; x <= width; x++)
        above[x] = x;
    for (uint64_t y = 1; y <= height; y++) {
        row[0] = y;
        for (uint64_t x = 1; x <= width; x++) {
            int64_t cost = a[y - 1] == b[x - 1] ? 0 : 1;
            row[x] = min(min(above[x] + 1, above[x - 1] + cost), row[x - 1] + 1);
        }
        int64_t *finished = row;
        row = above;
        above = finished;
    }
    int64_t distance = above[width];
    free(row);
    free(above);
    return distance;
}

static int64_t knapsack(uint64_t items, uint64_t capacity, Random *random) {
    int64_t *best = calloc(capacity + 1, sizeof *best);
    for (uint64_t item = 0; item < items; item++) {
        uint64_t weight = 1 + below(random, 60);
        int64_t value = below(random, 1000);
        for (uint64_t room = capacity; room >= weight; room--) {
            int64_t packed = best[room - weight] + value;
            if (packed > best[room])
                best[room] = packed;
        }
    }
    int64_t most = best[capacity];
    free(best);
    return most;
}

int main(void) {
    int64_t n;
    if (scanf("%" SCNd64, &n) != 1)
        return 1;
    Random random = {1953};
    char *a = random_text(n, &random);
    char *b = random_text(n, &random);
    printf("distance %" PRId64 "\n", edit_distance(a, b));
    printf("value %" PRId64 "\n", knapsack(n, n * 2, &random));
    free(b);
    free(a);
    return 0;
}
