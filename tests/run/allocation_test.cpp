#include <support/lines.hpp>

#include <atomic>

namespace {
std::atomic<std::size_t> allocated_bytes = 0;
}

[[gnu::noinline]] void* operator new(std::size_t bytes) {
  allocated_bytes += bytes;
  if (void* memory = std::malloc(bytes)) return memory;
  throw std::bad_alloc();
}

[[gnu::noinline]] void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  return std::malloc(bytes);
}

[[gnu::noinline]] void* operator new(std::size_t bytes, std::align_val_t alignment) {
  allocated_bytes += bytes;
  const auto line = static_cast<std::size_t>(alignment);
  if (void* memory = std::aligned_alloc(line, (bytes + line - 1) / line * line)) return memory;
  throw std::bad_alloc();
}

[[gnu::noinline]] void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept {
  std::free(memory);
}

[[gnu::noinline]] void operator delete(void* memory) noexcept {
  std::free(memory);
}

[[gnu::noinline]] void operator delete(void* memory, std::size_t /*bytes*/) noexcept {
  std::free(memory);
}

TEST_CASE_TEMPLATE("a step allocates nothing", Scheme, ALL_SCHEMES) {
  tp::solver run{
      support::mixture, {0, 1, 700}, support::rough, Scheme{}, {.left = tp::mass_flow{0.0}}};
  const std::size_t before = allocated_bytes;
  run.advance_to(0.01);
  const std::size_t after = allocated_bytes;
  CHECK(after == before);
  CHECK(run.statistics().safe_fluxes > 0);
}

TEST_CASE_TEMPLATE("steps on one's own fields allocate only at first", Scheme, ALL_SCHEMES) {
  const tp::solver start{support::mixture, {0, 1, 700}, support::rough};
  auto gas = start.gas();
  auto liquid = start.liquid();
  tp::field_stepper stepper{support::mixture, Scheme{}};
  stepper.do_step(gas, liquid, 0, 1e-5);
  const std::size_t before = allocated_bytes;
  stepper.do_step(gas, liquid, 1e-5, stepper.stable_step(gas, liquid) / 2);
  const std::size_t after = allocated_bytes;
  CHECK(after == before);
}

TEST_CASE("a one-step scheme takes at most 80 bytes a cell") {
  const std::size_t before = allocated_bytes;
  const tp::solver run{support::mixture, {-5, 5, 50000}, support::shocks};
  CHECK(allocated_bytes - before <= 80 * 50000);
  CHECK(allocated_bytes - before >= 64 * 50000);
}

TEST_CASE("a pipeline's step allocates nothing, and a cell takes at most 950 bytes") {
  const auto bytes_of = [](std::ptrdiff_t cells) {
    const std::size_t before = allocated_bytes;
    support::sloshing(cells);
    return allocated_bytes - before;
  };
  for (const std::size_t cells : {2000U, 200000U})
    CHECK(bytes_of(static_cast<std::ptrdiff_t>(cells)) <= 950 * cells);
  auto run = support::sloshing();
  const std::size_t before = allocated_bytes;
  run.advance_to(5);
  const std::size_t after = allocated_bytes;
  CHECK(after == before);
}
