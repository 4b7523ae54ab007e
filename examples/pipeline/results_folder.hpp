#pragma once

#include "../support/program.hpp"
#include "line_case.hpp"

#include <twophase/io/atomic_file.hpp>

#include <iostream>

namespace example {

/// Makes the folder, and checks that it can take these results without harm to the case's own
/// files. Nothing in it changes. From here on the case is accepted, so its warnings are shown.
inline void prepare_folder(const std::filesystem::path& folder, const line_case& given,
                           const std::vector<std::string>& results) {
  for (const std::string& name : results) {
    for (const std::filesystem::path& input : given.source.inputs) {
      std::error_code absent;
      if (!std::filesystem::equivalent(folder / name, input, absent)) continue;
      throw tp::input_error("the result " + name + " would replace " + input.string() +
                            ", which the case reads: give another --output");
    }
  }
  make_folder(folder);
  for (const std::string& name : results) tp::detail::atomic_file{folder / name};
  for (const std::string& each : given.source.warnings) std::cerr << "warning: " << each << '\n';
}

}  // namespace example
