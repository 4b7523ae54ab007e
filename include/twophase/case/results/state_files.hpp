// The files that hold one state of a run: its profile and its checkpoint.
#pragma once

#include <twophase/case/file/line_case.hpp>

#include <twophase/io/atomic_file.hpp>

#ifdef TWOPHASE_HAVE_HDF5
#include <twophase/hdf5.hpp>
#endif

namespace twophase::detail::cases {

#ifdef TWOPHASE_HAVE_HDF5
inline constexpr bool has_hdf5 = true;

inline void read_checkpoint(const std::filesystem::path& path, line_solver& run) {
  run.visit([&](auto& own) { twophase::read_checkpoint(path, own); });
}

inline void write_checkpoint(const std::filesystem::path& path, const line_solver& run) {
  run.visit([&](const auto& own) { twophase::write_checkpoint(path, own); });
}
#else
inline constexpr bool has_hdf5 = false;
// Declared for the branches that are then discarded.
void read_checkpoint(const std::filesystem::path&, line_solver&);
void write_checkpoint(const std::filesystem::path&, const line_solver&);
#endif

inline void write_profile(const std::filesystem::path& path, const line_case& given,
                          const line_solver& run) {
  atomic_file file(path);
  file.write("x,elevation,pressure,holdup,gas_velocity,liquid_velocity,pattern");
  const bool has_heat = run.with_heat() != nullptr;
  file.write(
      message(has_heat ? ",temperature" : "", given.limit ? ",temperature_margin" : "", "\n"));
  for (std::ptrdiff_t i = 0; i < run.grid().cells(); ++i) {
    const double x = run.grid().centre(i);
    const thermal_state u = run[i];
    std::string row;
    for (const double value : {x, run.model().profile().elevation(x), u.pressure, u.holdup,
                               u.gas_velocity, u.liquid_velocity})
      row += text_of(value) + ',';
    row += name(run.pattern(i));
    if (has_heat) row += ',' + text_of(u.temperature);
    if (given.limit) row += ',' + text_of(given.limit->margin(u));
    file.write(row + '\n');
  }
  file.commit();
}

}  // namespace twophase::detail::cases
