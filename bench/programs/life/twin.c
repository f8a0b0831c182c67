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
    int64_t size;
    bool **cells, **spare;
} World;

static bool **new_grid(uint64_t size, Random *random) {
    bool **rows = malloc(size * sizeof *rows);
    for (uint64_t y = 0; y < size; y++) {
        rows[y] = malloc(size * sizeof **rows);
        for (uint64_t x = 0; x < size; x++)
            rows[y][x] = below(random, 3) == 0;
    }
    return rows;
}

static uint64_t wrapped(int64_t position, int64_t size) {
    if (position < 0)
        return size - 1;
    if (position == size)
        return 0;
    return position;
}

static int64_t living_around(const World *world, int64_t x, int64_t y) {
    int64_t count = 0;
    for (int64_t dy = -1; dy <= 1; dy++)
        for (int64_t dx = -1; dx <= 1; dx++)
            if (world->cells[wrapped(y + dy, world->size)][wrapped(x + dx, world->size)])
                count++;
    return count;
}

static int64_t advance(World *world) {
    int64_t population = 0;
    for (int64_t y = 0; y < world->size; y++) {
        for (int64_t x = 0; x < world->size; x++) {
            int64_t count = living_around(world, x, y);
            bool lives = count == 3 || (count == 4 && world->cells[y][x]);
            world->spare[y][x] = lives;
            if (lives)
                population++;
        }
    }
    bool **next = world->spare;
    world->spare = world->cells;
    world->cells = next;
    return population;
}

int main(void) {
    int64_t n;
    if (scanf("%" SCNd64, &n) != 1)
        return 1;
    Random random = {1970};
    World world = {n, NULL, NULL};
    world.cells = new_grid(n, &random);
    world.spare = new_grid(n, &random);
    int64_t total = 0;
    for (int64_t generation = 0; generation < 100; generation++)
        total += advance(&world);
    printf("lived %" PRId64 "\n", total);
    return 0;
}
