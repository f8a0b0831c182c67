#include <string.h>

const char* after(const char* text, const char* mark) {
  const char* found = strstr(text, mark);
  return found ? found + 1 : NULL;
}

size_t scribble(char* text) {
  text[0] = '#';
  return strlen(text);
}
