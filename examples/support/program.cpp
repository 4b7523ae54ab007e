#include "program.hpp"

#include <twophase/core/error.hpp>
#include <twophase/version.hpp>

#include <CLI/CLI.hpp>

#include <charconv>
#include <csignal>
#include <cstdio>
#include <fstream>
#include <iostream>

namespace example {

namespace tp = twophase;

struct program::parser : CLI::App {
  using CLI::App::App;

  CLI::Option* add(const std::string& name, variable value, const std::string& meaning) {
    CLI::Option* const option =
        std::visit([&](auto* target) { return add_option(name, *target, meaning); }, value);
    // CLI11 would take an empty word for 0, and 010 for 8.
    if (!std::holds_alternative<std::string*>(value)) {
      option->transform([](std::string word) {
        while (word.size() > 1 && word[0] == '0' &&
               std::isdigit(static_cast<unsigned char>(word[1])) != 0)
          word.erase(0, 1);
        return word;
      });
      option->check(CLI::Number.description(""));
    }
    return option;
  }
};

program::program(const std::string& purpose) : parser_(std::make_unique<parser>(purpose)) {
  parser_->set_version_flag("--version", "twophase " TWOPHASE_VERSION);
}

program::~program() = default;

void program::flag(const std::string& name, variable value, const std::string& meaning) {
  parser_->add(name, value, meaning)->capture_default_str();
}

void program::required(const std::string& name, variable value, const std::string& meaning) {
  parser_->add(name, value, meaning)->required();
}

void program::choice(const std::string& name, std::string* value,
                     const std::vector<std::string>& choices, const std::string& meaning) {
  parser_->add(name, value, meaning)->check(CLI::IsMember(choices))->capture_default_str();
}

void program::list(const std::string& name, std::vector<double>* values, int count,
                   const std::string& meaning) {
  CLI::Option* const option = parser_->add_option(name, *values, meaning);
  option->delimiter(',')
      ->expected(count)
      ->check(CLI::Number.description(""))
      ->required(values->empty());
  if (!values->empty()) option->capture_default_str();
}

bool program::was_given(const std::string& name) const {
  return parser_->count(name) > 0;
}

int program::run(int argc, char** argv, const std::function<void()>& body) {
  // A closed pipe or a limit on file sizes is then an error like any other.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    parser_->parse(argc, argv);
    body();
    if (!std::cout.flush()) throw std::runtime_error("standard output cannot be written");
    return 0;
  } catch (const CLI::Success& help) {
    return parser_->exit(help);
  } catch (const CLI::ParseError& failure) {
    std::cerr << "error: " << failure.what() << " (see --help)\n";
    return 2;
  } catch (const std::exception& failure) {
    std::string line = failure.what();
    std::ranges::replace(line, '\n', ' ');
    std::cerr << "error: " << line << '\n';
    return 1;
  }
}

void make_folder(const std::filesystem::path& folder) {
  std::error_code failure;
  std::filesystem::create_directories(folder, failure);
  if (failure) throw tp::file_error(tp::file_fault::unwritable, folder.string(), failure.message());
}

std::string csv_row(std::initializer_list<double> values) {
  std::string row;
  for (const double value : values) {
    std::array<char, 32> text{};
    row.append(text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr) +=
        ',';
  }
  row.back() = '\n';
  return row;
}

void write_text(const std::filesystem::path& path, const std::string& text) {
  // The old file stays until the new one is whole.
  const std::filesystem::path draft = path.string() + ".draft";
  std::ofstream file(draft, std::ios::binary);
  file << text;
  file.close();
  std::error_code failure(file ? 0 : errno, std::generic_category());
  if (file) std::filesystem::rename(draft, path, failure);
  if (file && !failure) return;
  std::error_code absent;
  std::filesystem::remove(draft, absent);
  throw tp::file_error(tp::file_fault::unwritable, path.string(), failure.message());
}

void draw(const std::filesystem::path& folder, const std::vector<std::string>& scripts) {
  const std::filesystem::path here = std::filesystem::current_path();
  std::filesystem::current_path(folder);
  std::vector<std::FILE*> running;
  running.reserve(scripts.size());
  for (const std::string& script : scripts)
    running.push_back(popen(("gnuplot " + script).c_str(), "w"));
  std::filesystem::current_path(here);
  for (std::size_t k = 0; k < scripts.size(); ++k) {
    if (running[k] != nullptr && pclose(running[k]) == 0) continue;
    std::cerr << "warning: gnuplot did not draw " << scripts[k].substr(0, scripts[k].rfind('.'))
              << ".png\n";
  }
}

void plot(const std::filesystem::path& folder, const std::string& name, const std::string& size,
          const std::string& commands) {
  write_text(folder / (name + ".gp"),
             "set terminal pngcairo size " + size + " font ',11'\nset output '" + name + ".png'\n" +
                 "set datafile separator ','\nset datafile columnheaders\n"
                 "blue = '#1f77b4'; orange = '#ff7f0e'; grey = '#777777'\n" +
                 commands + "\n");
  draw(folder, {name + ".gp"});
}

void fall_silent() {
  for (std::FILE* stream : {stdout, stderr}) {
    if (std::freopen("/dev/null", "w", stream) == nullptr) std::abort();
  }
}

}  // namespace example
