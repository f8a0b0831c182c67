// C libraries disagree on the last bit of these. atlas-vm and executables share ours, so that they
// print the same digits.
#pragma once

namespace runtime::math {

double sine(double x);
double cosine(double x);

}  // namespace runtime::math
