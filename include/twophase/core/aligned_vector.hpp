#pragma once

#include <algorithm>
#include <cstddef>
#include <new>
#include <utility>

namespace twophase::detail {

/// Values that start on a cache line, so that no aligned batch lies across two. Their count is
/// fixed, which makes this much sooner to compile than a `std::vector`.
template <class T>
class aligned_vector {
 public:
  aligned_vector() = default;

  explicit aligned_vector(std::size_t count, const T& value = T()) : aligned_vector(room{count}) {
    for (; size_ < count; ++size_) new (values_ + size_) T(value);
  }

  aligned_vector(const aligned_vector& other) : aligned_vector(room{other.size_}) {
    for (; size_ < other.size_; ++size_) new (values_ + size_) T(other[size_]);
  }

  aligned_vector(aligned_vector&& other) noexcept { swap(other); }

  /// Allocates only if the counts differ.
  aligned_vector& operator=(const aligned_vector& other) {
    if (size_ != other.size_) return *this = aligned_vector(other);
    if (this != &other) std::copy(other.begin(), other.end(), values_);
    return *this;
  }

  aligned_vector& operator=(aligned_vector&& other) noexcept {
    swap(other);
    return *this;
  }

  [[gnu::noinline]] ~aligned_vector() {
    for (T& value : *this) value.~T();
    ::operator delete(values_, line);
  }

  void swap(aligned_vector& other) noexcept {
    std::swap(values_, other.values_);
    std::swap(size_, other.size_);
  }

  std::size_t size() const { return size_; }
  T* data() { return values_; }
  const T* data() const { return values_; }
  T* begin() { return values_; }
  const T* begin() const { return values_; }
  T* end() { return values_ + size_; }
  const T* end() const { return values_ + size_; }
  T& operator[](std::size_t i) { return values_[i]; }
  const T& operator[](std::size_t i) const { return values_[i]; }

 private:
  static constexpr std::align_val_t line{alignof(T) > 64 ? alignof(T) : 64};

  struct room {
    std::size_t count;
  };

  /// If a constructor that delegates to this one throws, the destructor runs.
  explicit aligned_vector(room needed) {
    if (needed.count > 0) values_ = static_cast<T*>(::operator new(needed.count * sizeof(T), line));
  }

  T* values_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace twophase::detail
