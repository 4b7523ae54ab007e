// Replaces a file whole or not at all.
#pragma once

#include <twophase/io/system.hpp>

#include <atomic>

namespace twophase::detail {

[[noreturn]] inline void refuse_write(const std::filesystem::path& path, std::error_code why) {
  throw file_error(file_fault::unwritable, utf8(path), why.message());
}

/// Where a chain of links ends, whether or not a file is there, so that a link stays a link.
[[gnu::cold]] inline std::filesystem::path end_of_links(const std::filesystem::path& name) {
  constexpr int most_links = 40;
  std::filesystem::path path = name;
  std::error_code failure;
  for (int k = 0; !own_descriptor(path) && std::filesystem::is_symlink(path, failure); ++k) {
    if (k == most_links)
      refuse_write(name, std::make_error_code(std::errc::too_many_symbolic_link_levels));
    path = path.parent_path() / std::filesystem::read_symlink(path, failure);
    if (failure) refuse_write(name, failure);
  }
  return path;
}

/// A new name beside `target`, which no other thread and hardly another process will choose.
[[gnu::cold]] inline std::filesystem::path draft_name(const std::filesystem::path& target) {
  constexpr std::size_t room_for_name = 200;  // of the 255 bytes that a name may have
  static std::atomic<std::uint64_t> count;
  const auto now = static_cast<std::uint64_t>(
      std::filesystem::file_time_type::clock::now().time_since_epoch().count());
  std::filesystem::path draft = target;
  if (draft.filename().native().size() > room_for_name) draft.replace_filename("twophase");
  return draft += message(".", now % 1'000'000'000, "-", count++, ".partial");
}

/// Writes to a file beside the target, which `commit` renames. A device, a pipe or one of the
/// process's open streams, which cannot be replaced, is written directly.
class atomic_file {
 public:
  [[gnu::cold]] explicit atomic_file(const std::filesystem::path& path)
      : name_(path), target_(end_of_links(path)) {
    std::error_code failure;
    const std::filesystem::file_status existing = std::filesystem::status(target_, failure);
    if (const std::optional<int> descriptor = own_descriptor(target_)) {
      file_ = continue_stream(*descriptor);
    } else if (exists(existing) && !is_regular_file(existing)) {
      file_ = open_file(target_, "wb");
    } else {
      if (exists(existing)) check(open_file(target_, "r+b") != nullptr);
      do {
        draft_ = draft_name(target_);
        file_ = open_file(draft_, "wbx");
      } while (!file_ && errno == EEXIST);
    }
    check(file_ != nullptr);
    if (!draft_.empty() && exists(existing)) {
      std::filesystem::permissions(draft_, existing.permissions(), failure);
    }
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
      throw file_error(file_fault::unwritable, utf8(name_), "it is not a regular file");
    return draft_;
  }

  /// Hands the draft over, to be renamed or removed by the caller.
  std::filesystem::path release_draft() {
    std::filesystem::path released = draft();
    draft_.clear();
    return released;
  }

  void write(std::string_view bytes) {
    check(std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) == bytes.size());
  }

  [[gnu::cold]] void commit() {
    check(std::fflush(file_.get()) == 0);
    if (!draft_.empty()) check(flush_to_disk(file_.get()));
    check(std::fclose(file_.release()) == 0);
    if (draft_.empty()) return;
    std::error_code failure;
    std::filesystem::rename(draft_, target_, failure);
    if (failure) refuse_write(name_, failure);
    draft_.clear();
  }

 private:
  void check(bool succeeded) const {
    if (!succeeded) refuse_write(name_, last_error());
  }

  std::filesystem::path name_;
  std::filesystem::path target_;
  std::filesystem::path draft_;
  file_handle file_;
};

}  // namespace twophase::detail
