#include <support/common.hpp>

#include "../../examples/support/paper_setup.hpp"

TEST_CASE("the paper's figures") {
  const auto distance = [](int number, const auto& scheme, const std::string& key) {
    const auto run = example::run_as_in_paper(number, scheme, 54, 150);
    const std::string full = std::to_string(number) + "," + key;
    return key == "gas,roe" ? example::distance_from_figure(run.gas(), full)
                            : example::distance_from_figure(run.liquid(), full);
  };
  CHECK(distance(1, example::paper_roe, "gas,roe") < 1e-12);
  CHECK(distance(2, example::paper_roe, "gas,roe") < 1e-6);
  CHECK(distance(1, example::paper_roe, "liquid,roe") < 1e-7);
  CHECK(distance(2, example::paper_roe, "liquid,roe") < 2e-6);
  CHECK(distance(1, example::paper_nt, "liquid,nt") < 0.013);
  CHECK(distance(2, example::paper_nt, "liquid,nt") < 0.031);
}

TEST_CASE("the paper's best entry in its first table") {
  const auto run = example::run_as_in_paper(1, example::paper_roe, 256, 1024);
  const auto [m, v] = example::percent_errors(run.liquid(), example::exact_experiment(1));
  CHECK(std::round(100 * m) == 37);
  CHECK(std::round(100 * v) == 134);
}

TEST_CASE("the right Roe flux converges on Experiment 1 at CFL 0.9") {
  const auto exact = example::exact_experiment(1);
  const auto rows = tp::convergence_study({256, 1024}, [&](std::ptrdiff_t cells) {
    tp::solver run{
        support::mixture, {-5, 5, cells}, exact.problem(), tp::first_order{}, {.cfl = 0.9}};
    run.advance_to(1);
    CHECK(run.statistics().safe_fluxes + run.statistics().retries == 0);
    return example::percent_errors(run.liquid(), exact)[0];
  });
  CHECK(rows[1].order.value_or(0) > 0.8);  // shocks converge at first order
}

TEST_CASE("the default scheme's errors on both experiments") {
  for (const auto& [number, bound_m, bound_v] :
       {std::tuple{1, 0.09, 0.27}, std::tuple{2, 0.12, 0.21}}) {
    const auto exact = example::exact_experiment(number);
    tp::solver run{support::mixture, {-5, 5, 256}, exact.problem()};
    run.advance_to(1);
    const auto [m, v] = example::percent_errors(run.liquid(), exact);
    CHECK(m <= bound_m);
    CHECK(v <= bound_v);
  }
}
