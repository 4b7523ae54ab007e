// The steps of this tree and of a release, in turns. against_release.sh compiles this file once for
// each, with the release in a namespace of its own.
#include "instruction_count.hpp"
#include "support.hpp"

#include <cstdio>

struct step_job {
  std::string name;
  std::function<double()> timer;
  std::function<void()> one_step;
};

std::vector<step_job> steps_of_release();

namespace {

namespace tp = twophase;

constexpr std::ptrdiff_t cells = 16384;

std::vector<step_job> all_steps() {
  std::vector<step_job> jobs;
  const auto add = [&](const std::string& name, const auto& model, const auto& scheme) {
    const auto run = std::make_shared<decltype(bench::ring(model, scheme, cells))>(
        bench::ring(model, scheme, cells));
    bench::take_steps(*run, 1);
    jobs.push_back({name, bench::step_timer(*run), [run] { bench::take_steps(*run, 1); }});
  };
  const auto add_scheme = [&](const std::string& name, const auto& scheme) {
    add(name + ", one phase", tp::single_phase_model{tp::shallow_water{1.0}}, scheme);
    add(name + ", two phases", tp::triangular_model{{.c_g = 1.0, .rho_l = 1.0}}, scheme);
    add(name + ", m^1.4", tp::single_phase_model{tp::polytropic{1.4}}, scheme);
  };
  add_scheme("first order", tp::first_order{});
  add_scheme("MUSCL-Hancock", tp::muscl_hancock{});
  add_scheme("WENO5", tp::weno5{});
  add("NT, one phase", tp::single_phase_model{tp::shallow_water{1.0}}, tp::nessyahu_tadmor{});
  return jobs;
}

}  // namespace

#ifdef IS_RELEASE
std::vector<step_job> steps_of_release() {
  return all_steps();
}
#else
int main() {
  const std::vector<step_job> before = steps_of_release();
  const std::vector<step_job> now = all_steps();
  std::vector<std::function<double()>> timers;
  for (std::size_t k = 0; k < now.size(); ++k)
    timers.insert(timers.end(), {before[k].timer, now[k].timer});
  const std::vector<double> best = bench::best_of(80, timers);

  std::printf(
      "A cell and step: ns, instructions, roots, divisions and estimates; the release first\n");
  for (std::size_t k = 0; k < now.size(); ++k) {
    std::printf("%-26s ratio %.2f", now[k].name.c_str(), best[2 * k] / best[2 * k + 1]);
    for (const std::size_t side : {0U, 1U}) {
      const auto [all, roots, divisions, estimates] =
          bench::operations_of((side == 0 ? before : now)[k].one_step);
      std::printf(" | %6.2f %5.1f %4.1f %4.1f %4.1f", best[2 * k + side], all / cells,
                  roots / cells, divisions / cells, estimates / cells);
    }
    std::printf("\n");
  }
}
#endif
