// Three measured risers. The argument, if any, is a table of rates for the last: the columns
// vsl_m_s and vsg_std_m_s. Each row then gets the swing of its inlet's pressure.
#include <twophase/table.hpp>
#include "../tests/support/risers.hpp"

#include <iostream>

namespace tp = twophase;

int main(int argc, char** argv) {
  support::riser_rig mixing = support::jansen;
  mixing.choke->slip = false;
  // Tengesdal (2002), with all of its buffer.
  const support::riser_rig tengesdal{0.0762, 19.81, 3, 14.94, {856, 0.016, 0.03}, 65.5};

  const auto report = [](const char* name, const support::riser_rig& rig, double usl, double usg,
                         double time) {
    for (const std::ptrdiff_t cells : {75, 150}) {
      const cases::cycle cycle = support::cycle_of(rig, cells, usl, usg, time);
      std::cout << name << ", " << cells << " cells: " << cycle.period() << " s, "
                << cycle.low / 1e3 << " to " << cycle.high / 1e3 << " kPa\n";
    }
  };
  report("Fabre", support::fabre, 0.13, 0.2, 1200);
  report("Jansen", support::jansen, 0.0959, 0.0753, 500);
  report("Jansen, with no slip in the choke", mixing, 0.0959, 0.0753, 500);
  report("Tengesdal", tengesdal, 0.5, 1, 600);

  if (argc < 2) return 0;
  const twophase::number_table rates(argv[1], {{"vsl_m_s", "m/s"}, {"vsg_std_m_s", "m/s"}});
  std::cout << "swing over the riser's head\n";
  for (std::size_t row = 0; row < rates.size(); ++row) {
    const auto cycle = support::cycle_of(tengesdal, 50, rates.at(row, "vsl_m_s"),
                                         rates.at(row, "vsg_std_m_s"), 600);
    std::cout << cycle.swing() / (tengesdal.liquid.density * 9.81 * tengesdal.height) << '\n';
  }
}
