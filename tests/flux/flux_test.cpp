#include <support/common.hpp>

namespace {

double size_of(const tp::conserved<>& u) {
  return std::abs(u.m) + std::abs(u.q);
}

/// Random pairs of subsonic, transonic and supersonic states of three laws.
void for_random_pairs(const auto& check) {
  support::random_numbers random(2);
  const auto pair_of = [&](const auto& law, double low, double high) {
    const auto state = [&] {
      const double m = random.uniform(low, high);
      return tp::primitive{m, random.uniform(-2, 2) * tp::sound_speed(law, m)};
    };
    const tp::primitive left = state();
    check(law, left, state());
  };
  for (int k = 0; k < 200; ++k) {
    pair_of(tp::shallow_water{2.0}, 0.1, 3);
    pair_of(tp::ideal_gas{0.5}, 0.1, 3);
    pair_of(tp::incompressible_liquid{1.0, 1.0, 0.4}, 0.1, 0.8);
    pair_of(tp::incompressible_liquid{1.0, 1.0, 2.0}, 2, 4);
  }
}

}  // namespace

TEST_CASE("Roe's matrix meets his three conditions") {
  for_random_pairs([](const auto& law, const tp::primitive<>& left, const tp::primitive<>& right) {
    const tp::roe_matrix a = tp::linearise(law, left, right);
    CHECK(a.slow() < a.fast());

    const tp::roe_matrix same = tp::linearise(law, left, left);
    CHECK(std::abs(same.slow() - (left.v - tp::sound_speed(law, left.m))) < 1e-13);
    CHECK(std::abs(same.fast() - (left.v + tp::sound_speed(law, left.m))) < 1e-13);

    const auto [dm, dq] = to_conserved(right) - to_conserved(left);
    const tp::conserved product{dq, -a.slow() * a.fast() * dm + (a.slow() + a.fast()) * dq};
    CHECK(size_of(product - (physical_flux(law, right) - physical_flux(law, left))) < 1e-11);
  });
}

TEST_CASE("Roe's flux is the upwind sum over its two waves") {
  for_random_pairs([](const auto& law, const tp::primitive<>& left, const tp::primitive<>& right) {
    const tp::roe_matrix a = tp::linearise(law, left, right);
    const auto [dm, dq] = to_conserved(right) - to_conserved(left);
    const double slow = std::min(a.slow(), 0.0) * (a.fast() * dm - dq) / (2 * a.c);
    const double fast = std::min(a.fast(), 0.0) * (dq - a.slow() * dm) / (2 * a.c);
    const tp::conserved upwind =
        physical_flux(law, left) + tp::conserved{slow + fast, slow * a.slow() + fast * a.fast()};
    CHECK(size_of(tp::roe{tp::no_entropy_fix{}}(law, left, right) - upwind) < 1e-11);
  });
}

TEST_CASE_TEMPLATE("a flux is consistent, mirrors, and gives batches the same", Flux, tp::roe<>,
                   tp::hlle, tp::rusanov) {
  for_random_pairs([](const auto& law, const tp::primitive<>& left, const tp::primitive<>& right) {
    const Flux flux;
    CHECK(size_of(flux(law, left, left) - physical_flux(law, left)) < 1e-12);

    const tp::conserved forwards = flux(law, left, right);
    const tp::conserved mirrored =
        flux(law, tp::primitive{right.m, -right.v}, tp::primitive{left.m, -left.v});
    CHECK(size_of(forwards - tp::conserved{-mirrored.m, mirrored.q}) < 1e-12);

    const auto [m, q] = flux(law, tp::primitive<support::batch>{left.m, left.v},
                             tp::primitive<support::batch>{right.m, right.v});
    CHECK(size_of(forwards - tp::conserved{tp::detail::lane(m, 0), tp::detail::lane(q, 0)}) <
          1e-12);
  });
}

TEST_CASE_TEMPLATE("nothing flows between dry states", Flux, tp::roe<>, tp::hlle, tp::rusanov) {
  const tp::primitive dry{0.0, 0.0};
  CHECK(size_of(Flux{}(tp::shallow_water{1.0}, dry, dry)) == 0);
  CHECK(size_of(Flux{}(tp::polytropic{1.4}, dry, dry)) == 0);
}

TEST_CASE("only the entropy fix opens an expansion shock") {
  const tp::ideal_gas gas{1.0};
  const tp::primitive left{2.0, 0.5};
  const tp::primitive right{0.5, 2.0};
  CHECK(size_of(tp::roe{tp::no_entropy_fix{}}(gas, left, right) - physical_flux(gas, left)) <
        1e-15);
  // The chord of |·| between −0.5 and 1 is 2/3 at 0, and the wave's strength is −1.5.
  CHECK(std::abs(tp::roe{}(gas, left, right).m - 1.5) < 1e-15);
}
