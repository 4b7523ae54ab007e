// Replaces a file whole or not at all.
#pragma once

#include <twophase/core/error.hpp>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace twophase::detail {

[[noreturn]] inline void refuse_write(const std::filesystem::path& path, std::error_code why) {
  throw file_error(file_fault::unwritable, path.string(), why.message());
}

/// Writes to a file beside the target, which `commit` renames. A device or pipe, which cannot be
/// replaced, is written directly.
class atomic_file {
 public:
  [[gnu::cold]] explicit atomic_file(const std::filesystem::path& path)
      : name_(path), target_(path) {
    std::error_code failure;
    const std::filesystem::file_status existing = std::filesystem::status(path, failure);
    if (is_regular_file(existing)) {
      target_ = std::filesystem::canonical(path, failure);  // keeps a link a link
      if (failure) refuse_write(name_, failure);
      check(std::unique_ptr<std::FILE, closer>(std::fopen(target_.string().c_str(), "r+b")) !=
            nullptr);
    }
    if (is_regular_file(existing) || !exists(existing)) draft_ = target_.string() + ".partial";
    file_.reset(std::fopen((draft_.empty() ? target_ : draft_).string().c_str(), "wb"));
    check(file_ != nullptr);
    if (is_regular_file(existing))
      std::filesystem::permissions(draft_, existing.permissions(), failure);
  }

  atomic_file(const atomic_file&) = delete;
  atomic_file& operator=(const atomic_file&) = delete;

  ~atomic_file() {
    file_.reset();
    std::error_code ignored;
    if (!draft_.empty()) std::filesystem::remove(draft_, ignored);
  }

  /// The file that `commit` will rename, for a library to fill.
  const std::filesystem::path& draft() const {
    if (draft_.empty())
      throw file_error(file_fault::unwritable, name_.string(), "it is not a regular file");
    return draft_;
  }

  void write(std::string_view bytes) {
    check(std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) == bytes.size());
  }

  [[gnu::cold]] void commit() {
    check(std::fflush(file_.get()) == 0);
#if __has_include(<unistd.h>)
    if (!draft_.empty()) check(fsync(fileno(file_.get())) == 0);
#endif
    check(std::fclose(file_.release()) == 0);
    if (draft_.empty()) return;
    std::error_code failure;
    std::filesystem::rename(draft_, target_, failure);
    if (failure) refuse_write(name_, failure);
    draft_.clear();
  }

 private:
  struct closer {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  void check(bool succeeded) const {
    if (!succeeded) refuse_write(name_, std::error_code(errno, std::generic_category()));
  }

  std::filesystem::path name_;
  std::filesystem::path target_;
  std::filesystem::path draft_;
  std::unique_ptr<std::FILE, closer> file_;
};

}  // namespace twophase::detail
