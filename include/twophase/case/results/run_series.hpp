// The time series of a run, which stays out of sight while its folder holds another run.
#pragma once

#include <twophase/case/file/line_solver.hpp>
#include <twophase/case/results/results_folder.hpp>

#ifdef TWOPHASE_HAVE_HDF5
#include <twophase/hdf5.hpp>
#endif

namespace twophase::detail::cases {

class run_series {
 public:
  /// `past` is the series beside a restart's checkpoint, if any.
  run_series(const results_folder& folder, bool is_asked_for, const std::filesystem::path& past)
      : folder_(folder), place_(folder.path()) {
    std::error_code absent;
    // A run that goes on with no further frames keeps those that it has.
    is_in_place_ = std::filesystem::equivalent(past, place_ / names[0], absent);
    if (!is_asked_for) return;
    const bool has_past = std::filesystem::exists(past, absent);
    if (folder.has_results() || has_past) place_ = folder.scratch_folder();
    if (has_past) link_or_copy(past, place_ / names[0]);
#ifdef TWOPHASE_HAVE_HDF5
    series_.emplace(place_ / names[0]);
#endif
  }

  void add([[maybe_unused]] const line_solver& run) {
#ifdef TWOPHASE_HAVE_HDF5
    run.visit([&](const auto& own) { (*series_)(own); });
    has_frames_ = true;
    is_in_place_ = is_in_place_ || place_ == folder_.path();
#endif
  }

  /// Commits a save with the series in it. From then on the series grows in place.
  void commit_with(const std::filesystem::path& save) {
    const bool moves = has_frames_ && place_ != folder_.path();
    for (const std::string& name : names) {
      if (moves) link_or_copy(place_ / name, save / name);
    }
    folder_.commit(is_in_place_ ? names : std::vector<std::string>{});
    is_in_place_ = is_in_place_ || moves;
    if (!moves) return;
    place_ = folder_.path();
#ifdef TWOPHASE_HAVE_HDF5
    series_access::follow(*series_, place_ / names[0]);
#endif
  }

 private:
  static inline const std::vector<std::string> names{"series.h5", "series.xdmf"};

  /// A series never changes a file that it has not written, or that is in place.
  static void link_or_copy(const std::filesystem::path& from, const std::filesystem::path& to) {
    std::error_code failure;
    std::filesystem::create_hard_link(end_of_links(from), to, failure);
    if (failure) std::filesystem::copy_file(from, to, failure);
    if (failure) refuse_write(to, failure);
  }

  const results_folder& folder_;
  std::filesystem::path place_;
  /// Whether the series in the folder is this run's.
  bool is_in_place_ = false;
  bool has_frames_ = false;
#ifdef TWOPHASE_HAVE_HDF5
  std::optional<time_series> series_;
#endif
};

}  // namespace twophase::detail::cases
