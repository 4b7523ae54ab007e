#include <twophase/io/hdf5_file.hpp>

int main() {
  twophase::detail::hdf5_file::create("empty.h5", "empty.h5").close();
  return std::filesystem::file_size("empty.h5") > 0 ? 0 : 1;
}
