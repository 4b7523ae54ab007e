// Loads the module for the widest instruction set that this processor has.
#include <dlfcn.h>

#include <cmath>

int main() {
  const char* const file = __builtin_cpu_supports("avx512bw") ? "./avx512.so" : "./sse2.so";
  void* const module = dlopen(file, RTLD_NOW | RTLD_LOCAL);
  if (module == nullptr) return 2;
  const auto middle_depth = reinterpret_cast<double (*)()>(dlsym(module, "middle_depth"));
  return std::abs(middle_depth() - 1.8485766031) < 1e-3 ? 0 : 1;
}
