// Reads `.svm` text.
#pragma once

#include "aot/support/source_text.hpp"
#include "aot/svm/program.hpp"

namespace aot::svm {

// Whether most of the first statements are SVM's, and one of them is in no other language of ours.
bool looks_like_text(const support::SourceText& source);

// Throws support::Error, with every fault that it finds.
Program read_text(const support::SourceText& source);

}  // namespace aot::svm
