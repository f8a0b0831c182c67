// Programs for a fuzzer that mutates bytes.
#pragma once

#include <string>
#include <string_view>

namespace fuzz {

// Reads any bytes as code, two to an instruction, over fixed constants and structs. The listing is
// well formed, and touches no file; whether it is valid is for the verifier to say.
std::string listing_from_bytes(std::string_view bytes);

}  // namespace fuzz
