// Keeps a second run out of a folder for as long as the first lives.
#pragma once

#include <twophase/io/atomic_file.hpp>

#ifdef _WIN32
#include <fcntl.h>
#include <share.h>
#else
#include <sys/file.h>
#endif
#include <sys/stat.h>

namespace twophase::detail::cases {

/// The system holds the lock, so it ends with its process, however that ends.
class folder_lock {
 public:
  explicit folder_lock(const std::filesystem::path& folder) : path_(folder / ".twophase-lock") {
    if (take()) return;
    throw file_error(file_fault::unwritable, utf8(folder),
                     "another run is writing to it; wait for that, or give another --output");
  }
  folder_lock(const folder_lock&) = delete;
  folder_lock& operator=(const folder_lock&) = delete;

  ~folder_lock() {
    std::error_code ignored;
    std::filesystem::remove(path_, ignored);
    close(descriptor_);
  }

  /// Some network file systems have no locks.
  bool is_held() const { return is_held_; }

 private:
#ifdef _WIN32
  bool take() {
    descriptor_ =
        _wsopen(path_.c_str(), _O_CREAT | _O_RDWR | _O_TEMPORARY, _SH_DENYRW, _S_IREAD | _S_IWRITE);
    if (descriptor_ < 0 && errno != EACCES) refuse_write(path_.parent_path(), last_error());
    return descriptor_ >= 0;
  }
#else
  bool take() {
    for (;; close(descriptor_)) {
      descriptor_ = open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
      if (descriptor_ < 0) refuse_write(path_.parent_path(), last_error());
      is_held_ = flock(descriptor_, LOCK_EX | LOCK_NB) == 0;
      if (!is_held_ && errno == EWOULDBLOCK) break;
      // The run before may have removed the file since it was opened.
      struct stat ours {};
      struct stat there {};
      if (!is_held_ || (fstat(descriptor_, &ours) == 0 && stat(path_.c_str(), &there) == 0 &&
                        ours.st_ino == there.st_ino))
        return true;
    }
    close(descriptor_);
    return false;
  }
#endif

  std::filesystem::path path_;
  int descriptor_ = -1;
  bool is_held_ = true;
};

}  // namespace twophase::detail::cases
