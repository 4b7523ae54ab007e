// Counts what a piece of work executes, by having an x86-64 processor trap after each instruction.
// That needs neither performance counters nor an emulator that knows AVX-512.
#pragma once

#include <csignal>
#include <functional>

namespace bench {

/// Roots and divisions are those of packed doubles, lane by lane.
struct operation_counts {
  double instructions = 0;
  double roots = 0;
  double divisions = 0;
  double estimates = 0;
};

#if defined(__x86_64__) && defined(__linux__)

inline operation_counts counted;

/// By the VEX and EVEX encodings of Intel's manual, volume 2, chapter 2.
inline void count_instruction(int /*signal*/, siginfo_t* next, void* /*context*/) {
  const auto* const code = static_cast<const unsigned char*>(next->si_addr);
  ++counted.instructions;
  const int prefix = code[0] == 0xC5 ? 2 : code[0] == 0xC4 ? 3 : code[0] == 0x62 ? 4 : 0;
  if (prefix == 0 || (code[prefix == 2 ? 1 : 2] & 3) != 1) return;
  const int operation = (prefix == 2 ? 1 : code[1] & 3) << 8 | code[prefix];
  const int lanes = 2 << (prefix == 4 ? code[3] >> 5 & 3 : code[prefix - 1] >> 2 & 1);
  if (operation == 0x151) counted.roots += lanes;
  if (operation == 0x15E) counted.divisions += lanes;
  if (operation == 0x24C || operation == 0x24E) counted.estimates += lanes;
}

[[gnu::noinline]] inline void toggle_traps() {
  asm volatile("pushfq; xorq $0x100, (%%rsp); popfq" ::: "memory", "cc");
}

inline operation_counts operations_of(const std::function<void()>& work) {
  struct sigaction action {};
  action.sa_sigaction = count_instruction;
  action.sa_flags = SA_SIGINFO;
  sigaction(SIGTRAP, &action, nullptr);
  counted = {};
  toggle_traps();
  work();
  toggle_traps();
  return counted;
}

#else

inline operation_counts operations_of(const std::function<void()>& /*work*/) {
  return {};
}

#endif

}  // namespace bench
