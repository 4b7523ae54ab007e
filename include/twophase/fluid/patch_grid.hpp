// Bilinear interpolation of several numbers on one uneven grid. Neighbouring cells of a pipe mostly
// lie in one patch, so a batch takes its few patches in turn, and needs no gather.
#pragma once

#include <twophase/fluid/equilibrium.hpp>

#include <vector>

namespace twophase::detail {

template <std::size_t N>
class patch_grid {
 public:
  /// `node(i, j)` gives the N numbers at `firsts[i]` and `temperatures[j]`.
  patch_grid(std::vector<double> firsts, std::vector<double> temperatures,
             const std::invocable<std::size_t, std::size_t> auto& node)
      : firsts_(std::move(firsts)), temperatures_(std::move(temperatures)) {
    patches_.reserve(firsts_.size() * temperatures_.size());
    for (std::size_t i = 0; i + 1 < firsts_.size(); ++i) {
      const double per_width = 1 / (firsts_[i + 1] - firsts_[i]);
      for (std::size_t j = 0; j + 1 < temperatures_.size(); ++j) {
        const double per_height = 1 / (temperatures_[j + 1] - temperatures_[j]);
        const std::array<std::array<double, N>, 4> corners{node(i, j), node(i + 1, j),
                                                           node(i, j + 1), node(i + 1, j + 1)};
        patch& own = patches_.emplace_back(patch{span_of(firsts_, i), span_of(temperatures_, j)});
        for (std::size_t k = 0; k < N; ++k) {
          const double low = corners[1][k] - corners[0][k];
          const double high = corners[3][k] - corners[2][k];
          own.terms[k] = {corners[0][k], low * per_width,
                          (corners[2][k] - corners[0][k]) * per_height,
                          (high - low) * per_width * per_height};
        }
      }
    }
  }

  const std::vector<double>& firsts() const { return firsts_; }
  const std::vector<double>& temperatures() const { return temperatures_; }

  /// The outermost patches go on beyond the grid.
  template <number V>
  std::array<sloped_value<V>, N> at(const V& first, const V& temperature) const {
    std::array<double, lanes<V>> us{};
    std::array<double, lanes<V>> ts{};
    put(us.data(), first);
    put(ts.data(), temperature);
    const patch* last = &patch_at(us[0], ts[0]);
    std::array<sloped_value<V>, N> found;
    last->evaluate(first, temperature, [&](std::size_t k, const auto& own) { found[k] = own; });
    auto is_done = last->holds(first, temperature);
    for (std::size_t lane = 1; lane < us.size() && !math::all(is_done); ++lane) {
      if (last->holds(us[lane], ts[lane])) continue;
      last = &patch_at(us[lane], ts[lane]);
      const auto is_in = last->holds(first, temperature);
      last->evaluate(first, temperature, [&](std::size_t k, const auto& own) {
        found[k] = {math::select(is_in, own.value, found[k].value),
                    math::select(is_in, own.slope, found[k].slope),
                    math::select(is_in, own.per_kelvin, found[k].per_kelvin)};
      });
      is_done = is_done || is_in;
    }
    return found;
  }

 private:
  struct span {
    double origin;
    double from;
    double to;
  };

  struct patch {
    span across;
    span up;
    std::array<std::array<double, 4>, N> terms{};

    template <number V>
    auto holds(const V& u, const V& t) const {
      return u >= V(across.from) && u < V(across.to) && t >= V(up.from) && t < V(up.to);
    }

    template <number V>
    void evaluate(const V& first, const V& temperature, const auto& take) const {
      const V u = first - V(across.origin);
      const V t = temperature - V(up.origin);
      [&]<std::size_t... K>(std::index_sequence<K...>) {
        const auto one = [&](std::size_t k) {
          const auto& [a, b, c, d] = terms[k];
          const V per_kelvin = V(c) + V(d) * u;
          take(k, sloped_value<V>{V(a) + V(b) * u + per_kelvin * t, V(b) + V(d) * t, per_kelvin});
        };
        (one(K), ...);
      }(std::make_index_sequence<N>{});
    }
  };

  static span span_of(const std::vector<double>& nodes, std::size_t k) {
    return {nodes[k], k == 0 ? -HUGE_VAL : nodes[k],
            k + 2 == nodes.size() ? HUGE_VAL : nodes[k + 1]};
  }

  /// A bisection with no branch to mispredict.
  static std::size_t interval_of(const std::vector<double>& nodes, double value) {
    std::size_t k = 0;
    for (std::size_t count = nodes.size() - 1; count > 1; count -= count / 2)
      k += nodes[k + count / 2] <= value ? count / 2 : 0;
    return k;
  }

  const patch& patch_at(double u, double t) const {
    return patches_[interval_of(firsts_, u) * (temperatures_.size() - 1) +
                    interval_of(temperatures_, t)];
  }

  std::vector<double> firsts_;
  std::vector<double> temperatures_;
  std::vector<patch> patches_;
};

}  // namespace twophase::detail
