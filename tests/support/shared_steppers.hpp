// The kernels that several groups of tests use, which are compiled once.
#pragma once

#include <twophase/core/linkage.hpp>
#include <twophase/solver.hpp>

namespace twophase::detail {

TWOPHASE_EXTERN template auto make_stepper<vector_path<>>(triangular_model<>, const first_order<>&,
                                                          const layout&)
    -> shared_stepper<triangular_model<>>;
TWOPHASE_EXTERN template auto make_stepper<vector_path<>>(triangular_model<>,
                                                          const muscl_hancock<>&, const layout&)
    -> shared_stepper<triangular_model<>>;
TWOPHASE_EXTERN template auto make_stepper<vector_path<>>(triangular_model<>,
                                                          const nessyahu_tadmor<>&, const layout&)
    -> shared_stepper<triangular_model<>>;
TWOPHASE_EXTERN template auto make_stepper<vector_path<>>(triangular_model<>, const weno5<>&,
                                                          const layout&)
    -> shared_stepper<triangular_model<>>;
TWOPHASE_EXTERN template auto make_stepper<vector_path<>>(triangular_model<float>,
                                                          const muscl_hancock<>&, const layout&)
    -> shared_stepper<triangular_model<float>>;
TWOPHASE_EXTERN template auto make_stepper<vector_path<>>(single_phase_model<shallow_water<>>,
                                                          const muscl_hancock<>&, const layout&)
    -> shared_stepper<single_phase_model<shallow_water<>>>;
TWOPHASE_EXTERN template auto make_stepper<vector_path<>>(two_fluid_model<circle>,
                                                          const muscl_hancock<>&, const layout&)
    -> shared_stepper<two_fluid_model<circle>>;

}  // namespace twophase::detail
