// Atlas77's own VM calls glibc, which nearly always rounds correctly. So does musl's extended
// precision once rounded to double; its double functions differ from glibc's on 3% of arguments.
#include "runtime-lib/text/math.hpp"

#include "runtime-lib/text/musl.hpp"

namespace runtime::text {

double sine(double x) {
  return static_cast<double>(atlas_musl_sinl(x));
}

double cosine(double x) {
  return static_cast<double>(atlas_musl_cosl(x));
}

}  // namespace runtime::text
