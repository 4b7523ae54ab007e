// What a single run and a sweep share: their folder, their warnings and their summary.
#pragma once

#include <twophase/case/case_file.hpp>
#include <twophase/case/file/line_case.hpp>
#include <twophase/case/results/results_folder.hpp>

namespace twophase::detail::cases {

/// None if the options have no output.
inline std::unique_ptr<results_folder> folder_for(const line_case& given,
                                                  const case_options& options,
                                                  const std::vector<std::string>& names) {
  if (options.output.empty()) return nullptr;
  auto folder = std::make_unique<results_folder>(options.output, given.source.inputs, names);
  if (!folder->is_locked() && options.on_warning)
    options.on_warning(options.output.string() +
                       " cannot be locked, so start no second run into it");
  return folder;
}

/// Once the case is accepted.
inline void tell_warnings(const line_case& given, const case_options& options) {
  if (options.on_warning) std::ranges::for_each(given.source.warnings, options.on_warning);
}

inline bool is_told_to_stop(const case_options& options, double share_done) {
  return options.on_progress && options.on_progress(share_done) == control::stop;
}

/// gnuplot's commands for `name`.png. There are none if there is nothing to show.
struct plot_script {
  std::string name;
  std::string commands{};
};

/// Adds the summary and the scripts to a save. Returns the names of the scripts.
inline std::vector<std::string> write_report(const std::filesystem::path& save,
                                             const std::string& summary,
                                             const std::vector<plot_script>& plots,
                                             const line_case& given) {
  write_text(save / "summary.txt", summary);
  std::vector<std::string> scripts;
  for (const auto& [name, commands] : plots) {
    if (given.plots && !commands.empty())
      write_text(save / scripts.emplace_back(name + ".gp"), commands);
  }
  return scripts;
}

}  // namespace twophase::detail::cases
