#pragma once

#include <twophase/grid/initial_data.hpp>
#include <twophase/model/single_phase.hpp>
#include <twophase/stepper/phase_step.hpp>
#include <twophase/stepper/single_phase/bed_step.hpp>
#include <twophase/stepper/source_stage.hpp>
#include <twophase/stepper/stepper.hpp>

namespace twophase::detail {

template <class Law, class Scheme, class Pack>
using single_phase_pack = pack_if<Pack, scheme_takes<Scheme, Law, Pack>>;

template <class Law, real T, class Source, class Scheme, class Path>
class model_stepper<single_phase_model<Law, T, Source>, Scheme, Path> final
    : public batch_stepper<single_phase_pack<Law, Scheme, typename Path::template pack<T>>, 1,
                           lines_scheme<Scheme> ||
                               !std::same_as<split_source_t<Source>, no_source>> {
  static_assert(phase_scheme<Scheme>, "a single phase takes one scheme, not a staggered pair");
  static_assert(narrow_scheme<Scheme> || !has_gravity<Source>,
                "over a bed, a reconstruction's radius is at most 2");
  using pack = typename Path::template pack<T>;
  using source_pack = source_pack_t<split_source_t<Source>, primitive, source_rate, pack>;
  static constexpr bool has_source = !std::same_as<split_source_t<Source>, no_source>;

 public:
  using V = single_phase_pack<Law, Scheme, pack>;

  model_stepper(single_phase_model<Law, T, Source> equations, const Scheme& scheme,
                const layout& where)
      : model_stepper::batch_stepper(
            time_stepping_for(per_phase(scheme), {1, 1, single_stage, has_source})),
        model(std::move(equations)),
        scheme_(scheme),
        grid_(where.grid) {
    if constexpr (has_gravity<Source>) bed_.emplace(model.source(), where);
  }

  template <number Given>
  static std::array<primitive<T>, 1> split(const primitive<Given>& state) {
    return {in_precision<T>(state)};
  }

  static primitive<T> join(const std::array<primitive<T>, 1>& state) { return state[0]; }

  std::array<mass_range<T>, 1> ranges(const T& m) const override {
    return {range_around(model.law(), m)};
  }

  std::array<phase_result<T>, 1> transport(const tile<T, 1>& tile,
                                           scratch<T>& memory) const override {
    if constexpr (has_gravity<Source>) {
      const auto source_push = [&](index i, const primitive<T>& u) -> T {
        using W = source_pack;
        const W x = math::constant<W>(grid_.centre(tile.first + i));
        return lane(rate_at(x, tile.time, primitive<W>{W(u.m), W(u.v)}).q, 0) *
               math::constant<T>(grid_.dx());
      };
      return {advance_on_bed<V>(scheme_, model.law(), *bed_, tile, source_push, memory)};
    } else {
      const auto laws = laws_of_step(tile, memory);
      return {step_phase<V>(scheme_, tile, tile.phases[0], laws, laws, tile.work(), memory)};
    }
  }

  std::array<phase_result<T>, 1> apply_sources(const tile<T, 1>& tile,
                                               scratch<T>& memory) const override {
    if constexpr (!has_source) {
      return this->unchanged(tile);
    } else {
      return {apply_source<source_pack>(
          tile, 0, grid_, memory,
          [&](index /*i*/, const source_pack& x, const primitive<source_pack>& u) {
            return rate_at(x, tile.time, u);
          })};
    }
  }

  inspection<T> inspect(const tile<T, 1>& tile, const std::array<rows<T>, 1>& u,
                        [[maybe_unused]] scratch<T> memory) const override {
    if constexpr (has_gravity<Source>) {
      return inspect_on_bed<V>(model.law(), *bed_, tile, u[0]);
    } else {
      const phase_tile<T>& phase = tile.phases[0];
      if (is_slower<V>(uniform_laws<Law>{model.law()}, phase, tile.known_speed)) return {};
      const auto laws = laws_at<V>(model.law(), u[0].m, tile.work(), memory);
      if (worth_sampling<Law, V> && is_slower<V>(laws, phase, tile.known_speed)) return {};
      return inspect_phase<V>(laws, 0, phase.range, u[0], {0, tile.cells});
    }
  }

  inspection<T> inspect_ghost(const std::array<mass_range<T>, 1>& range,
                              const std::array<conserved<T>, 1>& u) const override {
    return inspect_one(model.law(), 0, range[0], u[0]);
  }

  single_phase_model<Law, T, Source> model;

 private:
  /// The method of lines needs the law in its cells only for bounds, which a plain law has anyway.
  auto laws_of_step(const tile<T, 1>& tile, scratch<T>& memory) const {
    if constexpr (lines_scheme<Scheme> && bounded<uniform_laws<Law>, V>) {
      return uniform_laws<Law>{model.law()};
    } else {
      const interval cells = faces_for(tile.work()).widened(3, 2);  // as many as NT reads
      return laws_at<V>(model.law(), tile.phases[0].old.m, cells, memory);
    }
  }

  source_rate<source_pack> rate_at(const source_pack& x, double time,
                                   const primitive<source_pack>& u) const {
    source_rate<source_pack> rate;
    split_source(model.source())(x, time, u, rate);
    return rate;
  }

  Scheme scheme_;
  staggered_grid grid_;
  std::optional<bed<T>> bed_;
};

/// Initial data as a model takes them.
template <class Model, class Data>
const Data& as_sampled(const Model& /*model*/, const Data& data) {
  return data;
}

/// The elevation is taken at the centres, so a state at rest must be too. A jump keeps its place.
template <class Law, real T, class Source, class Data>
  requires(!std::same_as<Data, riemann_problem<std::invoke_result_t<const Data&, double>>>)
auto as_sampled(const single_phase_model<Law, T, gravity_over<Source>>& /*model*/,
                const Data& data) {
  return point_values{std::cref(data)};
}

}  // namespace twophase::detail
