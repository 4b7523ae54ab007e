// A run's folder of results.
#pragma once

#include <twophase/case/case_file.hpp>
#include <twophase/case/file/line_case.hpp>
#include <twophase/io/atomic_file.hpp>

namespace twophase::detail::cases {

inline void write_text(const std::filesystem::path& path, const std::string& text) {
  atomic_file file(path);
  file.write(text);
  file.commit();
}

/// Makes the folder, and checks that it can take these results without harm to the case's own
/// files. Nothing in it changes.
inline void prepare_folder(const std::filesystem::path& folder, const line_case& given,
                           const std::vector<std::string>& results) {
  for (const std::string& name : results) {
    for (const std::filesystem::path& input : given.source.inputs) {
      std::error_code absent;
      if (!std::filesystem::equivalent(folder / name, input, absent)) continue;
      throw input_error("the result " + name + " would replace " + input.string() +
                        ", which the case reads: give another --output");
    }
  }
  std::error_code failure;
  std::filesystem::create_directories(folder, failure);
  if (failure) throw file_error(file_fault::unwritable, folder.string(), failure.message());
  for (const std::string& name : results) atomic_file{folder / name};
}

/// From here on the case is accepted, so its warnings are told.
inline void accept(const line_case& given, const case_options& options,
                   const std::vector<std::string>& results) {
  if (!options.output.empty()) prepare_folder(options.output, given, results);
  if (!options.on_warning) return;
  for (const std::string& each : given.source.warnings) options.on_warning(each);
}

inline bool is_told_to_stop(const case_options& options, double share_done) {
  return options.on_progress && options.on_progress(share_done) == control::stop;
}

/// gnuplot's commands for `name`.png. There are none if there is nothing to show.
struct plot_script {
  std::string name;
  std::string commands{};
};

/// Writes the summary and the scripts, and leaves no picture of an earlier run.
inline case_result deliver(case_result result, const std::vector<plot_script>& plots,
                           const line_case& given, const case_options& options) {
  if (result.folder = options.output; !result.folder.empty()) {
    write_text(result.folder / "summary.txt", result.summary);
    for (const auto& [name, commands] : plots) {
      std::filesystem::remove(result.folder / (name + ".png"));
      if (given.plots && !commands.empty())
        write_text(result.folder / result.plots.emplace_back(name + ".gp"), commands);
    }
  }
  if (options.on_results) options.on_results(result);
  return result;
}

}  // namespace twophase::detail::cases
