// The steps of this tree and of a release, in turns. against_release.sh compiles this file once for
// each, with the release in a namespace of its own.
#include "support.hpp"

#include <cstdio>
#include <map>

using step_jobs = std::map<std::string, std::function<double()>>;
step_jobs steps_of_release();

namespace {

namespace tp = twophase;

step_jobs all_steps() {
  step_jobs jobs;
  const auto add = [&](const std::string& name, const auto& model, const auto& scheme) {
    jobs[name] = bench::step_timer(bench::ring(model, scheme, 16384));
  };
  const auto add_scheme = [&](const std::string& name, const auto& scheme) {
    add(name + ", one phase", tp::single_phase_model{tp::shallow_water{1.0}}, scheme);
    add(name + ", two phases", tp::triangular_model{{.c_g = 1.0, .rho_l = 1.0}}, scheme);
    add(name + ", m^1.4", tp::single_phase_model{tp::polytropic{1.4}}, scheme);
  };
  add_scheme("first order", tp::first_order{});
  add_scheme("MUSCL-Hancock", tp::muscl_hancock{});
  add_scheme("NT", tp::nessyahu_tadmor{});
  add_scheme("WENO5", tp::weno5{});
  return jobs;
}

}  // namespace

#ifdef IS_RELEASE
step_jobs steps_of_release() {
  return all_steps();
}
#else
int main() {
  const step_jobs before = steps_of_release();
  std::printf("%-28s %8s %8s %6s\n", "ns a cell and step", "release", "now", "ratio");
  for (const auto& [name, job] : all_steps()) {
    const std::vector<double> best = bench::best_of(40, {before.at(name), job});
    std::printf("%-28s %8.2f %8.2f %6.2f\n", name.c_str(), best[0], best[1], best[0] / best[1]);
  }
}
#endif
