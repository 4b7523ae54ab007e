// A user's system gets what the built-in models get.
#include <support/systems.hpp>
#ifdef _OPENMP
#include <twophase/threads.hpp>
#endif
#ifdef TWOPHASE_HAVE_HDF5
#include <support/series.hpp>
#endif

#include <boost/math/differentiation/autodiff.hpp>

using support::gas_data;
using support::gas_dynamics;
using support::rough_gas;
using support::system_distance;

namespace {

/// ∂t u + ∂x (speed u) = inflow(t) − decay u, with its own upwind flux, for scalars alone.
template <class T = double>
struct decaying_tracer {
  static constexpr std::size_t size = 1;
  T speed = T(1);
  double decay = 0;
  std::function<double(double)> inflow = [](double) { return 0; };

  std::array<T, 1> flux(const std::array<T, 1>& u) const { return {speed * u[0]}; }
  T max_speed(const std::array<T, 1>& u) const { return u[0] >= 0 ? speed : T(NAN); }
  std::array<T, 1> numerical_flux(const std::array<T, 1>& left,
                                  const std::array<T, 1>& /*right*/) const {
    return flux(left);
  }
  std::array<T, 1> source(const T& /*x*/, double time, const std::array<T, 1>& u) const {
    return {inflow(time) - decay * u[0]};
  }
};

using tracer_state = std::array<double, 1>;

auto tracer_run(const decaying_tracer<>& laws,
                const tp::settings<tp::system_model<decaying_tracer<>>>& choices,
                double start = 1) {
  return tp::solver{tp::system_model{laws},
                    {0, 1, 50},
                    [=](double) { return tracer_state{start}; },
                    tp::first_order{},
                    choices};
}

}  // namespace

TEST_CASE_TEMPLATE("a system's walls are mirrors, on grids of any size", Scheme, ALL_SCHEMES) {
  const gas_data doubled = [](double x) {
    return x > 1 ? euler{}.reflect(rough_gas(2 - x)) : rough_gas(x);
  };
  for (const int cells : {1, 3, 15, 40}) {
    CAPTURE(cells);
    tp::solver walled{gas_dynamics,
                      {0, 1, cells},
                      rough_gas,
                      Scheme{},
                      {.max_step = 1e-3, .left = tp::wall{}, .right = tp::wall{}}};
    tp::solver ring{gas_dynamics,
                    {0, 2, 2 * cells},
                    doubled,
                    Scheme{},
                    {.max_step = 1e-3, .left = tp::periodic{}, .right = tp::periodic{}}};
    const double mass = walled.total(0);
    walled.advance_to(0.02);
    ring.advance_to(0.02);
    CHECK(system_distance(walled.fluid(), ring.fluid()) < 1e-9);
    CHECK(std::abs(walled.total(0) / mass - 1) < 1e-14);
  }
}

#ifdef _OPENMP
TEST_CASE_TEMPLATE("a system has the same bits on threads, and wherever its tiles end", Scheme,
                   ALL_SCHEMES) {
  const auto run_with = [](int threads, int shift) {
    const gas_data start = [=](double x) {
      return rough_gas(std::fmod(std::floor(x) + shift, 4500) / 4500);
    };
    tp::solver run{
        gas_dynamics,
        {0, 4500, 4500},
        start,
        Scheme{},
        {.left = tp::periodic{}, .right = tp::periodic{}, .execution = tp::threads(threads)}};
    support::take_steps(run, 20);
    return run;
  };
  const auto serial = run_with(1, 0);
  CHECK(system_distance(run_with(2, 0).fluid(), serial.fluid()) == 0);
  const auto shifted = run_with(1, 165);
  bool is_same = true;
  for (int i = 0; i < 4500; ++i)
    is_same = is_same && shifted.fluid()[i] == serial.fluid()[(i + 165) % 4500];
  CHECK(is_same);
}
#endif

TEST_CASE("a system runs in float, and carries a derivative") {
  const gas_data sod = [](double x) {
    return x < 0.5 ? support::gas_with(1, 0, 1) : support::gas_with(0.125, 0, 0.1);
  };
  tp::solver narrow{tp::system_model<euler, float>{{}}, {0, 1, 100}, sod, tp::nessyahu_tadmor{}};
  tp::solver wide{gas_dynamics, {0, 1, 100}, sod, tp::nessyahu_tadmor{}};
  narrow.advance_to(0.2);
  wide.advance_to(0.2);
  CHECK(system_distance(narrow.fluid(), wide.fluid()) < 1e-4);
  CHECK(decltype(wide)::lanes == tp::detail::lanes<support::batch>);

  // A ramp u = x moves to x − speed t, whose derivative by the speed is −t.
  using dual = boost::math::differentiation::autodiff_fvar<double, 1>;
  const decaying_tracer<dual> laws{boost::math::differentiation::make_fvar<double, 1>(1.0)};
  tp::solver run{tp::system_model<decaying_tracer<dual>, dual>{laws},
                 {0, 1, 50},
                 [](double x) { return tracer_state{x}; },
                 tp::first_order{}};
  run.advance_to(0.1);
  CHECK(std::abs(run.at(0.7)[0].derivative(1) + 0.1) < 1e-12);
}

TEST_CASE("a system's own flux, given states and ends of one's own") {
  // At CFL 1 the upwind flux moves each value by one cell.
  const tp::time_function<tracer_state> ramp{{0, {1}}, {0.5, {2}}};
  auto fed = tracer_run({}, {.cfl = 1, .left = tp::given_state{ramp}});
  fed.advance_to(0.8);
  CHECK(std::abs(fed.at(0.55)[0] - 1.5) + std::abs(fed.at(0.1)[0] - 2) < 1e-12);
  CHECK(std::abs(fed.passed(0).left - (0.75 + 0.6)) < 1e-12);
  CHECK(decltype(fed)::lanes == 1);

  const auto doubling = [](const tp::ghost_cell<double, tracer_state>& ghost) {
    return tracer_state{2 * ghost.edge[0]};
  };
  auto own = tracer_run({}, {.cfl = 1, .left = doubling});
  own.advance_to(0.06);
  CHECK(std::abs(own.fluid()[0][0] - 8) < 1e-12);

  // A pulse that is far shorter than a step.
  const auto pulse = [](double t) {
    return tracer_state{std::exp(-std::pow((t - 0.5) / 0.01, 2))};
  };
  auto slow = tracer_run({.speed = 0.01}, {.left = tp::given_state{pulse}}, 0);
  slow.advance_to(1);
  CHECK(std::abs(slow.total(0) / (1e-4 * std::sqrt(support::pi)) - 1) < 0.01);
}

TEST_CASE("a system's source has second order, and a stiff or brief one is resolved") {
  const auto error = [](double step) {
    auto run = tracer_run({.decay = 2, .inflow = [](double t) { return t; }}, {.fixed_step = step});
    run.advance_to(1);
    return std::abs(run.at(0.5)[0] - (0.25 + 1.25 * std::exp(-2)));
  };
  CHECK(std::abs(std::log2(error(0.02) / error(0.01)) - 2) < 0.05);

  auto stiff = tracer_run({.decay = 1e4, .inflow = [](double) { return 3e4; }}, {});
  stiff.advance_to(0.05);
  CHECK(std::abs(stiff.at(0.5)[0] - 3) < 1e-9);
  auto brief = tracer_run(
      {.speed = 0.01, .inflow = [](double t) { return std::exp(-std::pow((t - 0.5) / 0.02, 2)); }},
      {});
  brief.advance_to(1);
  CHECK(std::abs((brief.at(0.5)[0] - 1) / (0.02 * std::sqrt(support::pi)) - 1) < 0.01);
}

TEST_CASE("a system's faults have their cause, place and time") {
  const auto start_with = [](double energy) {
    const gas_data start = [=](double x) { return support::gas_state{1, 0, x > 0.7 ? energy : 1}; };
    return support::caught<tp::state_error>([&] { tp::solver{gas_dynamics, {0, 1, 10}, start}; });
  };
  CHECK((start_with(-1).cause == tp::state_fault::inadmissible && start_with(-1).x == 0.75));
  CHECK(start_with(NAN).cause == tp::state_fault::not_finite);

  auto drained = tracer_run({.inflow = [](double) { return -1; }}, {});
  CHECK(std::abs(support::caught<tp::state_error>([&] { drained.advance_to(2); }).time - 1) < 1e-3);
  CHECK(drained.at(0.5)[0] >= 0);
  CHECK(support::caught<tp::state_error>([] {
          tracer_run({}, {.right = tp::given_state{tracer_state{-1}}}).advance_to(1);
        }).x == 1);
  CHECK(support::refused<tp::cfl_error>("limit",
                                        [] { tracer_run({}, {.fixed_step = 0.1}).advance_to(1); }));
  CHECK(support::refused<tp::input_error>("both ends",
                                          [] { tracer_run({}, {.left = tp::periodic{}}); }));
  CHECK(support::refused<tp::input_error>("no component", [&] { drained.total(1); }));
}

TEST_CASE("a system's files have its names, and its checkpoint gives the same bits") {
  const support::temporary_folder folder;
  const auto make = [](double gamma) {
    return tp::solver{tp::system_model{euler{gamma}}, {0, 1, 60}, rough_gas};
  };
  auto whole = make(1.4);
  support::take_steps(whole, 17);
  tp::write_csv(folder / "u.csv", whole);
  CHECK(support::contents(folder / "u.csv")
            .starts_with(tp::detail::message("x,density,momentum,energy\n",
                                             tp::detail::text_of(whole.fluid().x(0)), ",",
                                             tp::detail::text_of(whole.fluid()[0][0]), ",")));
  tp::write_csv(folder / "u.csv", whole.fluid());
  CHECK(support::contents(folder / "u.csv").starts_with("x,u0,u1,u2\n"));
#ifdef TWOPHASE_HAVE_HDF5
  tp::time_series{folder / "s.h5"}(whole);
  std::vector<double> energies(60);
  tp::detail::hdf5_file::open(folder / "s.h5").read<double>("energy", {0, 0}, energies);
  CHECK(std::ranges::equal(energies, whole.fluid().component(2)));

  tp::write_checkpoint(folder / "c.h5", whole);
  auto second = make(1.4);
  tp::read_checkpoint(folder / "c.h5", second);
  for (auto* const run : {&whole, &second}) support::take_steps(*run, 20);
  CHECK((system_distance(second.fluid(), whole.fluid()) == 0 &&
         second.passed(1).left == whole.passed(1).left));
  auto other_gas = make(1.41);
  auto tracer = tp::solver{tp::system_model{decaying_tracer<>{}},
                           {0, 1, 60},
                           [](double) { return tracer_state{1}; },
                           tp::first_order{}};
  CHECK(support::refused<tp::file_error>("the fastest wave",
                                         [&] { tp::read_checkpoint(folder / "c.h5", other_gas); }));
  CHECK(support::refused<tp::file_error>("components is 3",
                                         [&] { tp::read_checkpoint(folder / "c.h5", tracer); }));
#endif
}
