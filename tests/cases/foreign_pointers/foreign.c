#include <stdint.h>
#include <stdlib.h>

int64_t* counter_open(int64_t start) {
  int64_t* counter = start < 0 ? NULL : malloc(sizeof *counter);
  if (counter) *counter = start;
  return counter;
}

int64_t counter_next(int64_t* counter) { return counter ? ++*counter : -1; }

void counter_close(int64_t* counter) { free(counter); }
