// libFuzzer's entry point. tests/fuzz/run names the target.
#include <cstddef>
#include <cstdint>

#include "fuzz/targets.hpp"

#ifndef QUADCERT_FUZZ_TARGET
#define QUADCERT_FUZZ_TARGET table
#endif

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  quadcert::fuzz::QUADCERT_FUZZ_TARGET(std::string(data, data + size));
  return 0;
}
