// The command line of an example, on CLI11. That is slow to compile, so it is compiled once.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace example {

class program {
 public:
  using variable = std::variant<double*, std::int64_t*, std::string*, std::optional<double>*,
                                std::optional<std::int64_t>*>;

  explicit program(const std::string& purpose);
  program(const program&) = delete;
  program& operator=(const program&) = delete;
  ~program();

  /// The variable's present value is the default.
  void flag(const std::string& name, variable value, const std::string& meaning);
  void required(const std::string& name, variable value, const std::string& meaning);
  void choice(const std::string& name, std::string* value, const std::vector<std::string>& choices,
              const std::string& meaning);
  /// `count` numbers with commas between them; required if `values` is empty.
  void list(const std::string& name, std::vector<double>* values, int count,
            const std::string& meaning);

  bool was_given(const std::string& name) const;

  /// Parses the flags and runs `body`. A failure is one line on standard error, with the status 2
  /// for bad flags and 1 for all else.
  int run(int argc, char** argv, const std::function<void()>& body);

 private:
  struct parser;
  std::unique_ptr<parser> parser_;
};

void make_folder(const std::filesystem::path& folder);

/// The numbers as `write_csv` has them, with the end of the line.
std::string csv_row(std::initializer_list<double> values);

void write_text(const std::filesystem::path& path, const std::string& text);

/// Has gnuplot run scripts in their folder, side by side. Their names go to the shell as they are.
void draw(const std::filesystem::path& folder, const std::vector<std::string>& scripts);

/// Leaves `name`.gp in the folder, and has gnuplot draw `name`.png from it there.
void plot(const std::filesystem::path& folder, const std::string& name, const std::string& size,
          const std::string& commands);

/// Discards all that this process prints.
void fall_silent();

}  // namespace example
