// A folder that holds one run, whole.
//
// A save writes all its files into a hidden folder, and takes effect when that folder is renamed.
// Its files then move into place. If the process dies among those moves, the next run finishes
// them.
#pragma once

#include <twophase/case/results/folder_lock.hpp>

#include <fstream>
#include <vector>

namespace twophase::detail::cases {

inline void write_text(const std::filesystem::path& path, const std::string& text) {
  atomic_file file(path);
  file.write(text);
  file.commit();
}

struct result_file {
  const char* name;
  /// How it starts. A file of that name that starts otherwise is the user's, and is not removed.
  std::string_view opening;
};

/// The checkpoint moves first, so that a folder which has begun to change can be restarted.
inline constexpr std::array<result_file, 21> result_files{
    {{"checkpoint.h5", "twophase checkpoint"},
     {"trends.csv", "time,inlet_pressure,"},
     {"holdup.csv", "time,"},
     {"profile.csv", "x,elevation,pressure,"},
     {"sweep.csv", "gas,liquid,state,"},
     {"lift.csv", "gas_flow,liquid_flow,"},
     {"series.h5", "\x89HDF"},
     {"series.xdmf", "<?xml"},
     {"trends.gp", "set terminal pngcairo"},
     {"profile.gp", "set terminal pngcairo"},
     {"holdup.gp", "set terminal pngcairo"},
     {"stability.gp", "set terminal pngcairo"},
     {"sweep.gp", "set terminal pngcairo"},
     {"lift.gp", "set terminal pngcairo"},
     {"sweep.png", ""},
     {"lift.png", ""},
     {"trends.png", ""},
     {"profile.png", ""},
     {"holdup.png", ""},
     {"stability.png", ""},
     {"summary.txt", ""}}};

class results_folder {
 public:
  /// Makes and locks the folder, and checks that it can take the results `names` without harm to
  /// the case's `inputs`.
  results_folder(std::filesystem::path folder, std::vector<std::filesystem::path> inputs,
                 const std::vector<std::string>& names)
      : path_(std::move(folder)), inputs_(std::move(inputs)) {
    for (const std::string& name : names) {
      if (!is_input(name)) continue;
      throw input_error("the result " + name + " would replace " +
                        (path_ / name).lexically_normal().string() +
                        ", which the case reads: give another --output");
    }
    std::error_code failure;
    is_new_ = std::filesystem::create_directories(path_, failure);
    if (failure) refuse_write(path_, failure);
    lock_.emplace(path_);
    finish_moves();
    remove_what_a_dead_run_left();
    for (const std::string& name : names) check_writable(name);
  }
  results_folder(const results_folder&) = delete;
  results_folder& operator=(const results_folder&) = delete;

  ~results_folder() {
    std::error_code ignored;
    for (const char* name : {saving, scratch}) std::filesystem::remove_all(path_ / name, ignored);
    lock_.reset();
    if (is_new_) std::filesystem::remove(path_, ignored);  // only if it is empty
  }

  /// Finishes the save of a run that died in that folder, if there is one.
  static void mend(const std::filesystem::path& folder) {
    std::error_code absent;
    if (std::filesystem::exists(folder / saved, absent)) results_folder(folder, {}, {});
  }

  const std::filesystem::path& path() const { return path_; }
  bool is_locked() const { return lock_->is_held(); }

  bool has_results() const {
    return std::ranges::any_of(result_files, [&](const result_file& each) {
      return !each.opening.empty() && is_result(each);
    });
  }

  /// For files that grow until a save takes them.
  std::filesystem::path scratch_folder() const { return made(path_ / scratch); }

  /// Starts a save, and gives the place for its files.
  std::filesystem::path begin_save() const {
    finish_moves();
    remove_tree(path_ / saving);
    return made(path_ / saving);
  }

  /// Replaces the folder's results by the files of the save. Of the others, only `kept` stay.
  void commit(const std::vector<std::string>& kept = {}) const {
    const bool had_results = has_results();
    std::string stale;
    for (const result_file& each : result_files) {
      if (exists(path_ / saving / each.name)) {
        prepare_move(each.name);
      } else if (had_results && is_result(each) && std::ranges::count(kept, each.name) == 0) {
        stale += message(each.name, "\n");
      }
    }
    write_text(path_ / saving / list_of_stale, stale);
    std::error_code failure;
    std::filesystem::rename(path_ / saving, path_ / saved, failure);
    if (failure) refuse_write(path_, failure);
    finish_moves();
  }

 private:
  static constexpr const char* saving = ".twophase-saving";
  static constexpr const char* saved = ".twophase-saved";
  static constexpr const char* scratch = ".twophase-scratch";
  static constexpr const char* list_of_stale = "to-remove.txt";

  static std::string start_of(const std::filesystem::path& file) {
    std::string bytes(1024, 0);
    bytes.resize(static_cast<std::size_t>(
        std::ifstream(file, std::ios::binary).read(bytes.data(), std::ssize(bytes)).gcount()));
    return bytes;
  }

  static std::filesystem::path made(std::filesystem::path folder) {
    std::error_code failure;
    std::filesystem::create_directory(folder, failure);
    if (failure) refuse_write(folder.parent_path(), failure);
    return folder;
  }

  static void remove_tree(const std::filesystem::path& path) {
    std::error_code failure;
    std::filesystem::remove_all(path, failure);
    if (failure) refuse_write(path, failure);
  }

  static void copy_bytes(const std::filesystem::path& from, const std::filesystem::path& to) {
    atomic_file copy(to);
    std::ifstream source(from, std::ios::binary);
    for (std::array<char, 65536> piece{}; source.read(piece.data(), piece.size()).gcount() > 0;)
      copy.write({piece.data(), static_cast<std::size_t>(source.gcount())});
    if (!source.eof()) refuse_write(to, std::make_error_code(std::errc::io_error));
    copy.commit();
  }

  void remove_what_a_dead_run_left() const {
    for (const char* name : {saving, scratch}) remove_tree(path_ / name);
    std::error_code unreadable;
    for (const auto& each : std::filesystem::directory_iterator(path_, unreadable)) {
      const std::string name = utf8(each.path().filename());
      const auto is_its_draft = [&](const result_file& file) {
        return name.starts_with(message(file.name, "."));
      };
      if (name.ends_with(".partial") && std::ranges::any_of(result_files, is_its_draft))
        remove_tree(each.path());
    }
  }

  bool is_input(const std::string& name) const {
    return std::ranges::any_of(inputs_, [&](const std::filesystem::path& input) {
      std::error_code absent;
      return std::filesystem::equivalent(path_ / name, input, absent);
    });
  }

  bool is_result(const result_file& file) const {
    std::error_code absent;
    return std::filesystem::is_regular_file(path_ / file.name, absent) && !is_input(file.name) &&
           start_of(path_ / file.name).starts_with(file.opening);
  }

  void check_writable(const std::string& name) const {
    std::error_code absent;
    const std::filesystem::file_status status = std::filesystem::status(path_ / name, absent);
    const bool is_there = is_regular_file(status) || is_directory(status);
    if (is_there && !open_file(path_ / name, "r+b")) refuse_write(path_ / name, last_error());
  }

  /// All that can fail is done before the save takes effect. A device cannot be replaced, so it is
  /// written now.
  void prepare_move(const std::string& name) const {
    check_writable(name);
    std::error_code ignored;
    const std::filesystem::file_status old = std::filesystem::status(path_ / name, ignored);
    if (is_regular_file(old)) {
      std::filesystem::permissions(path_ / saving / name, old.permissions(), ignored);
    } else if (exists(old)) {
      copy_bytes(path_ / saving / name, path_ / name);
      remove_tree(path_ / saving / name);
    }
  }

  /// Each step can be repeated.
  void finish_moves() const try {
    if (!exists(path_ / saved)) return;
    const std::string stale = "\n" + start_of(path_ / saved / list_of_stale);
    for (const result_file& each : result_files) {
      const std::filesystem::path ready = path_ / saved / each.name;
      if (stale.find(message("\n", each.name, "\n")) != std::string::npos)
        remove_tree(path_ / each.name);
      if (!exists(ready)) continue;
      // A link stays a link, and may lead to another disk.
      std::error_code failure;
      std::filesystem::rename(ready, end_of_links(path_ / each.name), failure);
      if (failure) copy_bytes(ready, path_ / each.name);
    }
    remove_tree(path_ / saved);
  } catch (const file_error& failure) {
    throw file_error(
        failure.cause, failure.path,
        failure.reason +
            "; the results are whole, and the next run in that folder puts the rest in place");
  }

  std::filesystem::path path_;
  std::vector<std::filesystem::path> inputs_;
  bool is_new_ = false;
  std::optional<folder_lock> lock_;
};

}  // namespace twophase::detail::cases
