// All that files need of the operating system beyond the standard library.
#pragma once

#include <twophase/core/error.hpp>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <system_error>

#ifdef _WIN32
#include <io.h>
#else
#include <fcntl.h>
#include <unistd.h>
#endif

namespace twophase::detail {

inline std::error_code last_error() {
  return {errno, std::generic_category()};
}

/// What HDF5 and messages take. A path on Windows is wide.
inline std::string utf8(const std::filesystem::path& path) {
#ifdef _WIN32
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
#else
  return path.native();
#endif
}

struct file_closer {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

using file_handle = std::unique_ptr<std::FILE, file_closer>;

inline file_handle open_file(const std::filesystem::path& path, std::string_view mode) {
#ifdef _WIN32
  // Its older C library refuses the mode x.
  std::error_code ignored;
  if (mode.ends_with('x')) {
    mode.remove_suffix(1);
    errno = std::filesystem::exists(path, ignored) ? EEXIST : 0;
    if (errno != 0) return nullptr;
  }
  return file_handle(_wfopen(path.c_str(), std::wstring(mode.begin(), mode.end()).c_str()));
#else
  return file_handle(std::fopen(path.c_str(), std::string(mode).c_str()));
#endif
}

inline bool flush_to_disk(std::FILE* file) {
#ifdef _WIN32
  return _commit(_fileno(file)) == 0;
#else
  return fsync(fileno(file)) == 0;
#endif
}

/// N, if the path is /dev/fd/N by any name of that folder. /dev/stdout is a link to one.
[[gnu::cold]] inline std::optional<int> own_descriptor(const std::filesystem::path& path) {
  const std::string name = utf8(path.filename());
  int number = 0;
  const auto [end, fault] = std::from_chars(name.data(), name.data() + name.size(), number);
  std::error_code ignored;
  if (fault != std::errc{} || end != name.data() + name.size() ||
      !std::filesystem::equivalent(path.parent_path(), "/dev/fd", ignored)) {
    return std::nullopt;
  }
  return number;
}

/// Writes on where an open descriptor stands, after what the program has buffered.
inline file_handle continue_stream([[maybe_unused]] int descriptor) {
#ifdef _WIN32
  errno = ENOTSUP;
  return nullptr;
#else
  std::fflush(nullptr);
  const int copy = dup(descriptor);
  file_handle file(copy < 0 ? nullptr : fdopen(copy, "wb"));
  if (!file && copy >= 0) close(copy);
  return file;
#endif
}

/// Why a file could not grow by `bytes`, if it could not. It is left as it is.
inline std::error_code try_to_grow(const std::filesystem::path& path, std::uintmax_t bytes) {
  std::error_code failure;
#if !defined(_WIN32) && !defined(__APPLE__)
  const file_handle file = open_file(path, "r+b");
  if (!file) return last_error();
  const int descriptor = fileno(file.get());
  const off_t size = lseek(descriptor, 0, SEEK_END);
  const int result = posix_fallocate(descriptor, size, static_cast<off_t>(bytes));
  if (ftruncate(descriptor, size) != 0) return last_error();
  // Some file systems and C libraries cannot reserve room.
  if (result != EINVAL && result != EOPNOTSUPP && result != ENOSYS)
    return {result, std::generic_category()};
#endif
  const std::uintmax_t available = std::filesystem::space(path, failure).available;
  return !failure && available < bytes ? std::make_error_code(std::errc::no_space_on_device)
                                       : std::error_code{};
}

}  // namespace twophase::detail
