// A case that can be loaded, changed and run. docs/case_file.md has its keys and its results.
#pragma once

#include <twophase/core/execution.hpp>
#include <twophase/core/linkage.hpp>
#include <twophase/pipe/profile.hpp>
#include <twophase/run/observers.hpp>

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <variant>

namespace twophase {

struct case_result {
  std::string summary;
  /// The columns of trends.csv, by name. A sweep has none.
  std::map<std::string, std::vector<double>> trends{};
  /// Where the files are, if anywhere.
  std::filesystem::path folder{};
  /// The scripts there from which gnuplot draws the plots.
  std::vector<std::string> plots{};
};

struct case_options {
  /// The folder for the results. Without one, no file is written.
  std::filesystem::path output{};
  /// A checkpoint to go on from.
  std::filesystem::path restart{};
  /// A number of steps.
  std::optional<std::int64_t> stop_after{};
  /// Is told the share that is done, after each step and on any thread of a sweep.
  std::function<control(double)> on_progress{};
  /// Is told each doubt about the input, before the first step. The summary has them too.
  std::function<void(const std::string&)> on_warning{};
  /// Is told the results on the first rank, also those of a run that then throws its failure.
  std::function<void(const case_result&)> on_results{};
};

class case_file {
 public:
  /// Text may have a unit. Pairs are a schedule, or any other list of pairs.
  using value = std::variant<bool, int, double, std::string, std::vector<std::pair<double, double>>,
                             pipe_profile>;

  /// A case with no keys yet.
  case_file() = default;

  /// A sweep is spread by `policy`.
  explicit case_file(std::filesystem::path path, execution policy = {});

  /// Gives a key such as "outlet.choke.opening" a value, which `run` checks like those of the file.
  void set(std::string key, value to) { changes_.emplace_back(std::move(key), std::move(to)); }
  void erase(std::string key) { changes_.emplace_back(std::move(key), std::nullopt); }

  case_result run(const case_options& options = {}) const;

 private:
  std::filesystem::path path_ = "case";
  execution policy_;
  std::string text_;
  /// Whether its encoding was.
  bool guessed_ = false;
  std::vector<std::pair<std::string, std::optional<value>>> changes_;
};

}  // namespace twophase
