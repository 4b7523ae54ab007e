// Long runs: a progress line, a clean stop on Ctrl-C, and checkpoints if HDF5 is at hand.
#pragma once

#include "interrupt.hpp"
#include "program.hpp"

#include <twophase/solver.hpp>
#ifdef TWOPHASE_HAVE_HDF5
#include <twophase/hdf5.hpp>
#endif

#include <iostream>

namespace example {

namespace tp = twophase;

class resumable {
 public:
  void add_flags(program& app) {
    app.flag("--checkpoint", &checkpoint_, "Write a checkpoint here when the run stops");
    app.flag("--stop-after", &stop_after_, "Stop after this many more steps");
    app.flag("--restart", &restart_, "Go on from this checkpoint, with the same other flags");
  }

  bool is_asked_for() const { return !checkpoint_.empty() || !restart_.empty() || stop_after_; }

  /// Returns whether the run reached `end_time`. If it did not, it has left a checkpoint.
  template <class Solver, class... Observers>
  bool advance(Solver& solver, double end_time, const std::filesystem::path& folder,
               Observers&&... observers) const {
    if (stop_after_.value_or(0) < 0) throw tp::input_error("--stop-after must be 0 or more");
#ifdef TWOPHASE_HAVE_HDF5
    if (!restart_.empty()) tp::read_checkpoint(restart_, solver);
#else
    if (is_asked_for()) throw tp::input_error("checkpoints need a build with HDF5");
#endif
    catch_interrupts();
    make_folder(folder);
    const std::int64_t start = solver.statistics().steps;
    const auto until_told = [&](const Solver& now) {
      const bool enough = stop_after_ && now.statistics().steps - start >= *stop_after_;
      return interrupted || enough ? tp::control::stop : tp::control::proceed;
    };
    if (stop_after_ != 0) {
      solver.advance_to(end_time, observers..., until_told, tp::progress_line{end_time});
    }

    const bool finished = solver.time() == end_time;
    if (!finished) std::cout << "stopped at t = " << solver.time() << '\n';
    if (!finished || !checkpoint_.empty()) save(solver, folder);
    return finished;
  }

 private:
  void save([[maybe_unused]] const auto& solver,
            [[maybe_unused]] const std::filesystem::path& folder) const {
#ifdef TWOPHASE_HAVE_HDF5
    const std::string path =
        checkpoint_.empty() ? (folder / "checkpoint.h5").string() : checkpoint_;
    tp::write_checkpoint(path, solver);
    std::cout << "to go on, add --restart " << path << '\n';
#else
    std::cout << "there is no checkpoint: that needs a build with HDF5\n";
#endif
  }

  std::string checkpoint_;
  std::string restart_;
  std::optional<std::int64_t> stop_after_;
};

}  // namespace example
