// The instances that twophase::compiled holds: those for `double` that depend on no model. It has
// no guard; see core/linkage.hpp.
#include <twophase/core/linkage.hpp>
#include <twophase/io/csv.hpp>
#include <twophase/run/integrator.hpp>
#include <twophase/run/phase_work.hpp>

namespace twophase {

TWOPHASE_EXTERN template void write_csv(const std::filesystem::path&, const cell_field<>&);
TWOPHASE_EXTERN template void write_csv(const std::filesystem::path&, const node_field<>&);

namespace detail {

TWOPHASE_EXTERN template class integrator<phase_work<double, 1>>;
TWOPHASE_EXTERN template class integrator<phase_work<double, 2>>;
TWOPHASE_EXTERN template double step_for_sources(sweeper<phase_work<double, 1>>&,
                                                 const std::array<rows<double>, 1>&,
                                                 const time_span&, const time_span&);
TWOPHASE_EXTERN template double step_for_sources(sweeper<phase_work<double, 2>>&,
                                                 const std::array<rows<double>, 2>&,
                                                 const time_span&, const time_span&);
TWOPHASE_EXTERN template index repair(const conservative_update<double>&, const phase_tile<double>&,
                                      const soundness<double>&, interval, interval,
                                      callback<conserved<double>(index)>);
TWOPHASE_EXTERN template double zero_of_rising(callback<double(double)>, const double&, double,
                                               const double&, const double&);
TWOPHASE_EXTERN template void write_table(const std::filesystem::path&, const execution&,
                                          callback<double(index)>,
                                          const std::vector<column<double>>&);

}  // namespace detail
}  // namespace twophase
