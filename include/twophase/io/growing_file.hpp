// A file that gains frames while others read it, and is whole at every moment.
//
// It exists twice. The spare takes the new frames out of sight and is renamed into place. A large
// file that it replaces becomes the next spare, so each frame is written twice, however many there
// are.
#pragma once

#include <twophase/io/atomic_file.hpp>

#include <utility>

namespace twophase::detail {

class growing_file {
 public:
  explicit growing_file(std::filesystem::path path) : name_(std::move(path)) {}
  growing_file(const growing_file&) = delete;
  growing_file& operator=(const growing_file&) = delete;
  ~growing_file() { drop_spare(); }

  const std::filesystem::path& name() const { return name_; }
  std::size_t spare_frames() {
    spare();
    return spare_frames_;
  }

  /// The file has been moved or copied there.
  void follow(std::filesystem::path path) {
    drop_spare();
    name_ = std::move(path);
    published_ = stamp_of(name_);
  }

  /// Leaves the spare to whoever still reads it. The next one is a copy.
  void drop_spare() {
    std::error_code ignored;
    if (!spare_.empty()) std::filesystem::remove(spare_, ignored);
    spare_.clear();
    spare_frames_ = 0;
  }

  /// The file that `publish` will put in place, which holds `spare_frames()` frames.
  const std::filesystem::path& spare() {
    if (!spare_.empty()) return spare_;
    spare_ = atomic_file(name_).release_draft();
    if (is_in_place(name_)) {
      std::error_code failure;
      std::filesystem::copy_file(name_, spare_, std::filesystem::copy_options::overwrite_existing,
                                 failure);
      if (failure) refuse_write(name_, failure);
      spare_frames_ = frames_;
    }
    return spare_;
  }

  /// Puts the spare in place, once it holds so many frames.
  void publish(std::size_t frames) {
    const std::filesystem::path target = end_of_links(name_);
    // Without hard links, or if the file in place is not ours, there is no next spare yet.
    std::filesystem::path next = draft_name(target);
    std::error_code no_link;
    if (published_.first > cheap_to_copy && is_in_place(target)) {
      std::filesystem::create_hard_link(target, next, no_link);
    }
    if (no_link || !std::filesystem::exists(next, no_link)) next.clear();

    std::error_code failure;
    const stamp written = stamp_of(spare_);
    std::filesystem::rename(spare_, target, failure);
    if (failure) drop_spare();
    spare_ = next;
    spare_frames_ = next.empty() ? 0 : frames_;
    if (failure) refuse_write(name_, failure);
    frames_ = frames;
    published_ = written;
  }

 private:
  /// A smaller file is not used again, so that no reader ever sees it change.
  static constexpr std::uintmax_t cheap_to_copy = 8 << 20;

  using stamp = std::pair<std::uintmax_t, std::filesystem::file_time_type>;

  static stamp stamp_of(const std::filesystem::path& path) {
    std::error_code ignored;
    return {std::filesystem::file_size(path, ignored),
            std::filesystem::last_write_time(path, ignored)};
  }

  bool is_in_place(const std::filesystem::path& path) const {
    return frames_ > 0 && stamp_of(path) == published_;
  }

  std::filesystem::path name_;
  std::filesystem::path spare_;
  std::size_t frames_ = 0;
  std::size_t spare_frames_ = 0;
  stamp published_;
};

}  // namespace twophase::detail
