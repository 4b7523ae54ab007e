// The little of HDF5's C interface that the files need, with ownership and typed errors.
#pragma once

#include <twophase/core/execution.hpp>
#include <twophase/io/atomic_file.hpp>

#include <hdf5.h>

#include <cstdint>
#include <cstring>
#include <mutex>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace twophase::detail {

template <class T>
hid_t hdf5_type() {
  if constexpr (std::same_as<T, float>) return H5T_NATIVE_FLOAT;
  if constexpr (std::same_as<T, double>) return H5T_NATIVE_DOUBLE;
  if constexpr (std::same_as<T, long double>) return H5T_NATIVE_LDOUBLE;
  if constexpr (std::same_as<T, std::int64_t>) return H5T_NATIVE_INT64;
}

/// For as long as it lives, keeps other threads out of HDF5, whose default build is not
/// thread-safe, and keeps HDF5 from printing its error stack.
class hdf5_turn {
 public:
  hdf5_turn() {
    H5Eget_auto2(H5E_DEFAULT, &printer_, &data_);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  }
  hdf5_turn(const hdf5_turn&) = delete;
  hdf5_turn& operator=(const hdf5_turn&) = delete;
  ~hdf5_turn() { H5Eset_auto2(H5E_DEFAULT, printer_, data_); }

 private:
  static std::recursive_mutex& library() {
    static std::recursive_mutex one;
    return one;
  }

  std::scoped_lock<std::recursive_mutex> lock_{library()};
  H5E_auto2_t printer_ = nullptr;
  void* data_ = nullptr;
};

class hdf5_id {
 public:
  explicit hdf5_id(hid_t id) : id_(id) {}
  hdf5_id(hdf5_id&& other) noexcept : id_(other.release()) {}
  ~hdf5_id() {
    if (id_ >= 0) H5Idec_ref(id_);
  }

  operator hid_t() const { return id_; }
  hid_t release() { return std::exchange(id_, -1); }

 private:
  hid_t id_;
};

/// HDF5 cannot back out of a write that fails. So first see that the file can grow by `bytes`.
inline void require_room(const std::filesystem::path& file, const std::filesystem::path& name,
                         std::uintmax_t bytes) {
  constexpr std::uintmax_t for_metadata = 1U << 16U;
  if (const std::error_code why = try_to_grow(file, bytes + for_metadata)) refuse_write(name, why);
}

using hdf5_shape = std::vector<hsize_t>;

/// An open file.
class hdf5_file {
 public:
  /// `name` is what errors call the file. Its first `header_bytes` are not HDF5's.
  static hdf5_file create(const std::filesystem::path& path, const std::filesystem::path& name,
                          hsize_t header_bytes = 0) {
    hdf5_file file(name, file_fault::unwritable);
    const hdf5_id creation = file.own(H5Pcreate(H5P_FILE_CREATE), "the file");
    file.check(H5Pset_userblock(creation, header_bytes), "the file");
    file.id_.emplace(file.own(
        H5Fcreate(utf8(path).c_str(), H5F_ACC_TRUNC, creation, file.access(false)), "the file"));
    return file;
  }

  /// To write, it fails while a reader holds HDF5's lock.
  static hdf5_file open(const std::filesystem::path& path, bool to_write = false,
                        const std::filesystem::path& name = {}) {
    hdf5_file file(name.empty() ? path : name,
                   to_write ? file_fault::unwritable : file_fault::corrupted);
    const unsigned mode = to_write ? H5F_ACC_RDWR : H5F_ACC_RDONLY;
    file.id_.emplace(
        file.own(H5Fopen(utf8(path).c_str(), mode, file.access(to_write)), "the file"));
    return file;
  }

  void close() { check(H5Fclose(id_->release()), "the file"); }

  /// With 0 as its first extent, a dataset grows along it by `resize`.
  template <class T>
  void add_dataset(const std::string& name, const hdf5_shape& shape) {
    const hdf5_id creation = own(H5Pcreate(H5P_DATASET_CREATE), name);
    hdf5_shape most = shape;
    if (shape[0] == 0) {
      most[0] = H5S_UNLIMITED;
      // A long row is cut into equal chunks, so that the last wastes no room.
      const hsize_t pieces = shape.back() / 65536 + 1;
      const hdf5_shape chunk =
          shape.size() == 1 ? hdf5_shape{256} : hdf5_shape{1, (shape[1] + pieces - 1) / pieces};
      check(H5Pset_chunk(creation, rank_of(chunk), chunk.data()), name);
    }
    const hdf5_id space = own(H5Screate_simple(rank_of(shape), shape.data(), most.data()), name);
    own(H5Dcreate2(*id_, name.c_str(), hdf5_type<T>(), space, H5P_DEFAULT, creation, H5P_DEFAULT),
        name);
  }

  void resize(const std::string& name, const hdf5_shape& shape) {
    check(H5Dset_extent(dataset(name), shape.data()), name);
  }

  /// A virtual dataset of the shape (copies, copies, length) that repeats one row of `source`.
  void add_row_view(const std::string& name, const std::string& source, hsize_t row, hsize_t length,
                    hsize_t copies) {
    const hdf5_shape shape{copies, copies, length};
    const hdf5_id space = own(H5Screate_simple(3, shape.data(), nullptr), name);
    const hdf5_id creation = own(H5Pcreate(H5P_DATASET_CREATE), name);
    const hdf5_id original = spaces(source, dataset(source), {row, 0}, length).second;
    for (hsize_t k = 0; k < copies * copies; ++k) {
      select(name, space, {k / copies, k % copies, 0}, length);
      check(H5Pset_virtual(creation, space, ".", source.c_str(), original), name);
    }
    const hdf5_id link = own(H5Pcreate(H5P_LINK_CREATE), name);
    check(H5Pset_create_intermediate_group(link, 1), name);
    own(H5Dcreate2(*id_, name.c_str(), H5T_NATIVE_DOUBLE, space, link, creation, H5P_DEFAULT),
        name);
  }

  /// Writes along the last dimension, from `start` on.
  template <class T>
  void write(const std::string& name, const hdf5_shape& start, std::span<const T> values) {
    const hdf5_id data = dataset(name);
    const auto [in_memory, in_file] = spaces(name, data, start, values.size());
    check(H5Dwrite(data, hdf5_type<T>(), in_memory, in_file, H5P_DEFAULT, values.data()), name);
  }

  template <class T>
  void add_array(const std::string& name, const std::vector<T>& values) {
    add_dataset<T>(name, {values.size()});
    write<T>(name, {0}, values);
  }

  template <class T>
  void read(const std::string& name, const hdf5_shape& start, std::span<T> values) const {
    const hdf5_id data = dataset(name);
    const auto [in_memory, in_file] = spaces(name, data, start, values.size());
    check(H5Dread(data, hdf5_type<T>(), in_memory, in_file, H5P_DEFAULT, values.data()), name);
  }

  bool has(const std::string& name) const { return H5Lexists(*id_, name.c_str(), H5P_DEFAULT) > 0; }

  /// Of a dataset that must have one dimension.
  hsize_t length(const std::string& name) const {
    const hdf5_id space = own(H5Dget_space(dataset(name)), name);
    hsize_t length = 0;
    check(H5Sget_simple_extent_ndims(space) == 1 ? 0 : -1, name);
    check(H5Sget_simple_extent_dims(space, &length, nullptr), name);
    return length;
  }

  /// The caller says how long the array is; the file is not trusted with that.
  template <class T>
  std::vector<T> read_array(const std::string& name, std::size_t expected) const {
    check(length(name) == expected ? 0 : -1, name);
    std::vector<T> values(expected);
    read<T>(name, {0}, values);
    return values;
  }

  /// A text attribute of a dataset, or with "." of the file.
  void label(const std::string& owner, const std::string& name, const std::string& text) {
    const hdf5_id type = text_type(H5T_VARIABLE);
    const hdf5_id space = own(H5Screate(H5S_SCALAR), name);
    const hdf5_id attribute = own(H5Acreate_by_name(*id_, owner.c_str(), name.c_str(), type, space,
                                                    H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT),
                                  name);
    const char* const letters = text.c_str();
    check(H5Awrite(attribute, type, static_cast<const void*>(&letters)), name);
  }

 private:
  hdf5_file(std::filesystem::path name, file_fault fault) : name_(std::move(name)), fault_(fault) {}

  static int rank_of(const hdf5_shape& shape) { return static_cast<int>(shape.size()); }

  void check(hid_t result, const std::string& what) const {
    if (result < 0) throw file_error(fault_, utf8(name_), "HDF5 fails on " + what);
  }

  hdf5_id own(hid_t id, const std::string& what) const {
    check(id, what);
    return hdf5_id(id);
  }

  hdf5_id access(bool locked) const {
    hdf5_id list = own(H5Pcreate(H5P_FILE_ACCESS), "the file");
    check(H5Pset_file_locking(list, locked, true), "the file");
    return list;
  }

  hdf5_id dataset(const std::string& name) const {
    return own(H5Dopen2(*id_, name.c_str(), H5P_DEFAULT), name);
  }

  hdf5_id text_type(std::size_t size) const {
    hdf5_id type = own(H5Tcopy(H5T_C_S1), "a text");
    check(H5Tset_size(type, size), "a text");
    return type;
  }

  void select(const std::string& name, hid_t space, const hdf5_shape& start, hsize_t length) const {
    hdf5_shape count(start.size(), 1);
    count.back() = length;
    check(H5Sselect_hyperslab(space, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr),
          name);
  }

  std::pair<hdf5_id, hdf5_id> spaces(const std::string& name, hid_t data, const hdf5_shape& start,
                                     hsize_t length) const {
    hdf5_id in_file = own(H5Dget_space(data), name);
    select(name, in_file, start, length);
    return {own(H5Screate_simple(1, &length, nullptr), name), std::move(in_file)};
  }

  std::unique_ptr<hdf5_turn> turn_ = std::make_unique<hdf5_turn>();
  std::filesystem::path name_;
  file_fault fault_;
  std::optional<hdf5_id> id_;
};

/// Writes `value(0)`, …, `value(count − 1)` of all ranks one after another, from `start` on. Only
/// rank 0 has the file.
template <class T, class Value>
void write_from_all_ranks(const execution& policy, std::optional<hdf5_file>& file,
                          const std::string& name, hdf5_shape start, index count,
                          const Value& value) {
  std::vector<T> values;
  index next = 0;
  const auto next_piece = [&] {
    values.clear();
    for (; next < count && values.size() < 65536; ++next) values.push_back(value(next));
    return std::string(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T));
  };
  funnel(policy, next_piece, [&](const std::string& bytes) {
    values.resize(bytes.size() / sizeof(T));
    std::memcpy(values.data(), bytes.data(), bytes.size());
    file.value().template write<T>(name, start, values);
    start.back() += values.size();
  });
}

}  // namespace twophase::detail
