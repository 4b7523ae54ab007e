// Reads a time series as any other program would, by HDF5's own interface and with its locks.
#pragma once

#include <twophase/hdf5.hpp>

namespace support {

/// Empty if it cannot be read.
inline std::vector<double> dataset(const std::filesystem::path& path, const std::string& name) {
  using twophase::detail::hdf5_id;
  const hdf5_id file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
  const hdf5_id data(H5Dopen2(file, name.c_str(), H5P_DEFAULT));
  const hssize_t size = H5Sget_simple_extent_npoints(hdf5_id(H5Dget_space(data)));
  std::vector<double> values(static_cast<std::size_t>(std::max<hssize_t>(size, 0)));
  if (H5Dread(data, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()) < 0) return {};
  return values;
}

}  // namespace support
