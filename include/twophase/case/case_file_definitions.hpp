#pragma once

#include <twophase/case/file/changes.hpp>
#include <twophase/case/file/read_case.hpp>
#include <twophase/case/results/single_run.hpp>
#include <twophase/case/results/steady_run.hpp>
#include <twophase/case/results/sweep.hpp>

namespace twophase {

TWOPHASE_INLINE case_file::case_file(std::filesystem::path path, execution policy)
    : path_(std::move(path)), policy_(std::move(policy)) {
  constexpr std::uintmax_t most_megabytes = 64;
  detail::together(policy_, [&] {
    detail::cases::decoded_text file = detail::cases::read_text(path_, most_megabytes);
    text_ = std::move(file.text);
    guessed_ = file.guessed;
  });
}

TWOPHASE_INLINE case_result case_file::run(const case_options& options) const {
  using namespace detail::cases;
  const auto document = [&] {
    toml::table keys = parse_case(path_.string(), text_);
    for (const auto& [key, to] : changes_) change(keys, key, to);
    return keys;
  };
  const auto read = [&](std::size_t choice) {
    return read_case({path_, {path_}, {}, guessed_}, document, !options.restart.empty(), choice);
  };
  std::optional<line_case> given;
  detail::together(policy_, [&] {
    given = read(0);
    check_each_value(*given, read);
  });
  if (!options.restart.empty()) given->restart = options.restart;
  if (given->sweep.empty()) {
    if (policy_.rank() != 0) return {};
    return given->is_steady ? run_steady(*given, options) : single_run(*given, options).go();
  }
  if (!options.restart.empty() || options.stop_after)
    throw input_error("--restart and --stop-after do not go with a sweep");
  return run_sweep(*given, read, options, policy_);
}

}  // namespace twophase
