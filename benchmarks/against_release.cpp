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
int main(int argc, char** argv) {
  const std::vector<step_job> before = steps_of_release();
  const std::vector<step_job> now = all_steps();
  // Counting takes about half a minute for each step, so it is for those named on the command line.
  const std::vector<std::string> counted(argv + 1, argv + argc);
  std::vector<std::function<double()>> timers;
  for (std::size_t k = 0; k < now.size(); ++k) {
    timers.insert(timers.end(), {before[k].timer, now[k].timer});
    if (std::ranges::count(counted, now[k].name) == 0) continue;
    for (const step_job* job : {&before[k], &now[k]}) {
      const auto [all, roots, divisions, estimates] = bench::operations_of(job->one_step);
      std::printf("%s, %s: %.1f instructions, %.1f roots, %.1f divisions, %.1f estimates a cell\n",
                  job->name.c_str(), job == &now[k] ? "now" : "release", all / cells, roots / cells,
                  divisions / cells, estimates / cells);
    }
  }
  if (!counted.empty()) return 0;

  const std::vector<double> best = bench::best_of(60, timers);
  std::printf("%-26s %8s %8s %6s\n", "ns a cell and step", "release", "now", "ratio");
  for (std::size_t k = 0; k < now.size(); ++k) {
    std::printf("%-26s %8.2f %8.2f %6.2f\n", now[k].name.c_str(), best[2 * k], best[2 * k + 1],
                best[2 * k] / best[2 * k + 1]);
  }
}
#endif
