// The functions whose results C libraries disagree on. atlas-vm and executables share these, so
// that they print the same digits.
#pragma once

namespace runtime::text {

double sine(double x);
double cosine(double x);

}  // namespace runtime::text
