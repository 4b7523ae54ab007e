#pragma once

#include <CLI/CLI.hpp>

#include <exception>
#include <iostream>

namespace example {

/// Parses the flags and runs `body`. A failure is one line on standard error, with the status 2
/// for bad flags and 1 for all else.
template <class Body>
int run(CLI::App& app, int argc, char** argv, const Body& body) {
  try {
    app.parse(argc, argv);
    body();
    if (!std::cout.flush()) throw std::runtime_error("standard output cannot be written");
    return 0;
  } catch (const CLI::Success& help) {
    return app.exit(help);
  } catch (const CLI::ParseError& failure) {
    std::cerr << "error: " << failure.what() << " (see --help)\n";
    return 2;
  } catch (const std::exception& failure) {
    std::cerr << "error: " << failure.what() << '\n';
    return 1;
  }
}

}  // namespace example
