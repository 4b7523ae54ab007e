// A run would take a minute to compile, so this only loads a case and has toml++ parse it.
#include <twophase/case.hpp>

#include <fstream>

int main() {
  std::ofstream("case.toml") << "[pipe]\ndiameter = 2\n";
  twophase::case_file line{"case.toml"};
  line.set("outlet.pressure", "80 bar");
  return toml::parse_file("case.toml")["pipe"]["diameter"].value_or(0) == 2 ? 0 : 1;
}
