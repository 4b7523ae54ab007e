// Runs a case file. docs/case_file.md has its keys and its results.
#include <twophase/case.hpp>

#include "support/cores.hpp"
#include "support/interrupt.hpp"
#include "support/program.hpp"
#include "support/progress.hpp"

#include <iostream>

namespace tp = twophase;

int main(int argc, char** argv) {
  // All ranks have the same things to say, errors included.
  if (example::over_ranks().rank() != 0) example::fall_silent();
  // mpiexec kills all ranks as soon as one has died, so none may die of Ctrl-C.
  if (example::is_launched()) example::catch_interrupts();

  std::string path;
  std::string output;
  std::string restart;
  std::optional<std::int64_t> threads;
  tp::case_options options;
  example::program app{"Runs a pipeline from a case file, and writes tables, a summary and plots."};
  app.required("case", &path,
               "A TOML file; see docs/case_file.md and examples/cases, which are installed in "
               "share/twophase");
  app.flag("--output", &output,
           "The folder for the results; by default results/NAME for NAME.toml");
  app.flag("--restart", &restart, "Go on from this checkpoint, by default in its folder");
  app.flag("--stop-after", &options.stop_after, "Stop after this many steps, as on Ctrl-C");
  app.flag("--threads", &threads, "For a sweep; by default all cores, or one for each rank");

  return app.run(argc, argv, [&] {
    if (options.stop_after.value_or(0) < 0) throw tp::input_error("--stop-after must be 0 or more");
    options.output = "results" / std::filesystem::path(path).stem();
    if (options.restart = restart; !restart.empty()) {
      if (is_directory(options.restart)) options.restart /= "checkpoint.h5";
      options.output = options.restart.has_parent_path() ? options.restart.parent_path() : ".";
    }
    if (app.was_given("--output")) options.output = output;
    if (options.output.empty()) throw tp::input_error("--output needs the name of a folder");

    std::optional<example::progress> shown(std::in_place);
    options.on_progress = [&](double share) {
      example::catch_interrupts();
      shown->show(share);
      return example::interrupted ? tp::control::stop : tp::control::proceed;
    };
    options.on_warning = [](const std::string& text) { std::cerr << "warning: " << text << '\n'; };
    options.on_results = [&](const tp::case_result& result) {
      shown.reset();
      std::cout << result.summary << "\nThe results are in " << result.folder.string() << std::endl;
      example::draw(result.folder, result.plots);
    };
    tp::case_file(path, example::over_ranks(example::threads(threads))).run(options);
  });
}
