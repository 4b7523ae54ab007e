// Runs the pipeline program as a user does. CTest puts its path into the environment.
#pragma once

#include <twophase/case/results/sheet.hpp>

#include <support/common.hpp>

#include <sys/wait.h>

namespace cases = twophase::detail::cases;

namespace support {

inline const std::filesystem::path source_folder = TWOPHASE_TEST_DATA "/../..";

/// A short case. Line 2 is `diameter`, and line 24 is `interval`.
inline const std::string small_case = R"([pipe]
diameter = 0.1
profile = [[0, 0], [80, -2], [100, 18]]
cells = 20
[liquid]
density = 800
viscosity = 2e-3
surface_tension = 0.03
[gas]
molar_mass = 0.02
temperature = 300
viscosity = 1e-5
[inlet]
gas = 0.3
liquid = 2
[outlet]
pressure = 20e5
[output]
plots = false
[model]
[run]
start = "steady"
time = 20
interval = 1
)";

using changes = std::vector<std::pair<std::string, std::string>>;

inline std::string changed(std::string text, const changes& all) {
  for (const auto& change : all) {
    const std::size_t place = text.find(change.first);
    REQUIRE_MESSAGE(place != std::string::npos, change.first);
    text.replace(place, change.first.size(), change.second);
  }
  return text;
}

class workplace : public temporary_folder {
 public:
  /// `program` names a variable of the environment. Returns the status.
  int call(const std::string& program, const std::string& arguments) const {
    REQUIRE(std::getenv(program.c_str()) != nullptr);
    const int result =
        std::system(twophase::detail::message("cd '", (*this / "").string(), "' && \"$", program,
                                              "\" ", arguments, " >stdout 2>stderr")
                        .c_str());
    REQUIRE(WIFEXITED(result));
    return WEXITSTATUS(result);
  }

  int attempt(const std::string& text, const std::string& flags = "--output out") const {
    overwrite(*this / "case.toml", text);
    return call("PIPELINE", "case.toml " + flags);
  }

  /// Gives the trends.
  cases::sheet run(const std::string& text, const std::string& flags = "") const {
    REQUIRE_MESSAGE(attempt(text, "--output out " + flags) == 0, file("stderr"));
    return cases::sheet::read(*this / "out/trends.csv");
  }

  std::string file(const std::string& name) const { return contents(*this / name); }

  bool says(const std::string& name, const std::string& words) const {
    if (file(name).find(words) != std::string::npos) return true;
    MESSAGE(file(name));
    return false;
  }

  /// The number that follows `words` in the summary.
  double reported(const std::string& words) const {
    REQUIRE(says("out/summary.txt", words));
    const std::string text = file("out/summary.txt");
    return std::stod(text.substr(text.find(words) + words.size()));
  }

  std::vector<std::string> texts(const std::string& name, const std::string& heading) const {
    const std::string text = file(name);
    cases::record_reader rows(text, ',');
    rows.next();
    const auto k =
        static_cast<std::size_t>(std::ranges::find(rows.fields, heading) - rows.fields.begin());
    std::vector<std::string> values;
    while (rows.next()) values.push_back(rows.fields.at(k));
    return values;
  }

  std::vector<double> profile(const std::string& heading) const {
    std::vector<double> values;
    for (const std::string& each : texts("out/profile.csv", heading))
      values.push_back(std::strtod(each.c_str(), nullptr));
    return values;
  }
};

inline bool within(double value, double expected, double share) {
  if (std::abs(value - expected) <= share * std::abs(expected)) return true;
  MESSAGE(value, " is not ", expected);
  return false;
}

inline double at_time(const cases::sheet& trends, const std::string& name, double time) {
  return trends[name].at(
      static_cast<std::size_t>(std::ranges::find(trends["time"], time) - trends["time"].begin()));
}

}  // namespace support
