// For libFuzzer; docs/contributing.md has the command.
#include <support/readers.hpp>

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  if (!support::readers_survive({bytes, size})) std::abort();
  return 0;
}
