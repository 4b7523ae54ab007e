// The header of a checkpoint: one line of text in HDF5's user block,
//
//   twophase checkpoint <format version> <bytes in the file> <CRC-32 of all after the header>
//
// padded with zeros. It is checked before HDF5 sees the file, whose parser trusts what it reads.
#pragma once

#include <twophase/io/atomic_file.hpp>

#include <boost/crc.hpp>

#include <cstdint>
#include <fstream>
#include <vector>

namespace twophase::detail {

inline constexpr std::uint64_t checkpoint_version = 1;
inline constexpr std::size_t seal_bytes = 512;
inline constexpr std::string_view seal_title = "twophase checkpoint ";

/// The header that a file should have.
inline std::string seal_for(const std::filesystem::path& path, std::uint64_t version) {
  std::ifstream file(path, std::ios::binary);
  file.seekg(seal_bytes);
  boost::crc_32_type checksum;
  std::uint64_t size = seal_bytes;
  std::vector<char> block(1U << 16U);
  while (file) {
    file.read(block.data(), std::ssize(block));
    checksum.process_bytes(block.data(), static_cast<std::size_t>(file.gcount()));
    size += static_cast<std::uint64_t>(file.gcount());
  }
  if (!file.eof()) throw file_error(file_fault::unreadable, utf8(path), "a read fails");
  std::string seal = message(seal_title, version, " ", size, " ", checksum.checksum(), "\n");
  seal.resize(seal_bytes);
  return seal;
}

inline void check_seal(const std::filesystem::path& path) {
  const auto refuse = [&](file_fault why, const std::string& reason) {
    throw file_error(why, utf8(path), reason);
  };
  std::error_code failure;
  const std::uintmax_t size = std::filesystem::file_size(path, failure);
  if (failure) refuse(file_fault::unreadable, failure.message());
  std::string seal(std::min<std::uintmax_t>(size, seal_bytes), '\0');
  if (!std::ifstream(path, std::ios::binary).read(seal.data(), std::ssize(seal))) {
    refuse(file_fault::unreadable, std::generic_category().message(errno));
  }

  if (!seal.starts_with(seal_title.substr(0, size)))
    refuse(file_fault::foreign, "it lacks the header");
  if (size < seal_bytes) refuse(file_fault::truncated, message("it has only ", size, " bytes"));
  const char* const end = seal.data() + seal.size() - 1;
  std::uint64_t version = 0;
  std::uint64_t full_size = 0;
  const char* const after = std::from_chars(seal.data() + seal_title.size(), end, version).ptr;
  std::from_chars(std::min(after + 1, end), end, full_size);
  if (version > checkpoint_version) {
    refuse(file_fault::newer, message("it has version ", version, ", and this library reads up to ",
                                      checkpoint_version));
  }
  if (size < full_size)
    refuse(file_fault::truncated, message("it has ", size, " of ", full_size, " bytes"));
  if (version == 0 || seal != seal_for(path, version))
    refuse(file_fault::corrupted, "its checksum does not match");
}

}  // namespace twophase::detail
