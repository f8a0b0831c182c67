#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    double x, y, z;
} Vec3;

typedef struct {
    Vec3 centre;
    double radius;
} Sphere;

static Vec3 plus(Vec3 a, Vec3 b) { return (Vec3){a.x + b.x, a.y + b.y, a.z + b.z}; }
static Vec3 minus(Vec3 a, Vec3 b) { return (Vec3){a.x - b.x, a.y - b.y, a.z - b.z}; }
static Vec3 scaled(Vec3 a, double k) { return (Vec3){a.x * k, a.y * k, a.z * k}; }
static double dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static Vec3 normalised(Vec3 a) { return scaled(a, 1.0 / sqrt(dot(a, a))); }

static double distance_to(const Sphere *sphere, Vec3 origin, Vec3 direction) {
    Vec3 offset = minus(sphere->centre, origin);
    double along = dot(offset, direction);
    double square = along * along - dot(offset, offset) + sphere->radius * sphere->radius;
    if (square < 0.0)
        return 0.0;
    return along - sqrt(square);
}

static double trace(const Sphere *spheres, uint64_t count, Vec3 origin, Vec3 direction) {
    double light = 0.0, strength = 1.0;
    for (int64_t bounce = 0; bounce < 4; bounce++) {
        double nearest = 1000.0;
        uint64_t hit = count;
        for (uint64_t i = 0; i < count; i++) {
            double distance = distance_to(&spheres[i], origin, direction);
            if (distance > 0.001 && distance < nearest) {
                nearest = distance;
                hit = i;
            }
        }
        if (hit == count)
            return light + strength * (0.5 + 0.5 * direction.y);
        origin = plus(origin, scaled(direction, nearest));
        Vec3 normal = normalised(minus(origin, spheres[hit].centre));
        direction = plus(direction, scaled(normal, -2.0 * dot(direction, normal)));
        light += strength * 0.2 * normal.y;
        strength *= 0.7;
    }
    return light;
}

int main(void) {
    int64_t n;
    if (scanf("%" SCNd64, &n) != 1)
        return 1;
    Sphere *spheres = malloc(9 * sizeof *spheres);
    for (int64_t i = 0; i < 9; i++)
        spheres[i] = (Sphere){{(i % 3 - 1) * 2.1, (i / 3 - 1) * 2.1, 6.0 + i % 2}, 1.1};
    double total = 0.0;
    for (int64_t y = 0; y < n; y++) {
        for (int64_t x = 0; x < n; x++) {
            Vec3 direction = normalised((Vec3){(double)x / n - 0.5, (double)y / n - 0.5, 1.0});
            total += trace(spheres, 9, (Vec3){0.0, 0.0, 0.0}, direction);
        }
    }
    printf("light %lld\n", llround(total * 1000.0));
    free(spheres);
    return 0;
}
