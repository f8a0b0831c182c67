#include <stdio.h>
#include <unistd.h>

void say_buffered(int number) { printf("printf %d\n", number); }

void say_directly(void) {
  if (write(STDOUT_FILENO, "write\n", 6) != 6) _exit(3);
}
