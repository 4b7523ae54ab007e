// What must hold for the readers of tables, units and TOML, whatever they are given.
#pragma once

#include <twophase/case/file/parse.hpp>
#include <twophase/case/table/pair_columns.hpp>
#include <twophase/case/table/survey.hpp>

#include "pvt_tables.hpp"

namespace cases = twophase::detail::cases;

namespace support {

using course = std::vector<std::pair<double, double>>;

inline course course_of(const twophase::pipe_profile& profile) {
  course points;
  for (const auto& [distance, elevation] : profile.points())
    points.emplace_back(distance, elevation);
  return points;
}

inline cases::survey survey_of(std::string_view bytes,
                               const twophase::table_options& options = {}) {
  return cases::survey(cases::table_in("s.csv", cases::decode(bytes, "s.csv").text,
                                       cases::survey_columns(), options));
}

inline course survey_in(std::string_view bytes, const twophase::table_options& options = {}) {
  return course_of(survey_of(bytes, options).profile());
}

/// Of a gas with 20 g/mol.
inline cases::table_request gas_schedule() {
  return cases::pair_columns({"time", cases::kind::time}, {"gas", cases::kind::gas_rate(0.02)},
                             "inlet", "s.csv");
}

/// It gives finite numbers, or refuses in one line with the library's error.
inline bool survives(const std::function<bool()>& read) {
  try {
    return read();
  } catch (const twophase::error& failure) {
    return std::string_view(failure.what()).find('\n') == std::string_view::npos;
  }
}

inline bool tab_reader_survives(std::string_view bytes) {
  return survives([&] {
    const twophase::pvt_table table = cases::pvt_table_in("x", bytes, "");
    const twophase::tabulated_fluid fluid(table);
    const double p = (table.pressures[0] + table.pressures[1]) / 2;
    const double t = table.temperatures[1];
    return std::isfinite(fluid.gas_share(p, t) + fluid.gas(p, t).density +
                         fluid.liquid(p, t).density);
  });
}

inline bool readers_survive(std::string_view bytes) {
  const auto as_survey = [&] { return std::isfinite(survey_of(bytes).profile().length()); };
  const auto as_schedule = [&] {
    const cases::table rows = cases::table_in("x", cases::decode(bytes, "x").text, gas_schedule());
    return std::isfinite(rows.at(rows.size() - 1, "time"));
  };
  const auto as_toml = [&] {
    return cases::parse_case("x", cases::decode(bytes, "x").text).is_table();
  };
  const auto as_workbook = [&] {
    return cases::table_in_workbook("x", bytes, cases::survey_columns(), {}).size() > 0;
  };
  const auto as_quantity = [&](const cases::quantity& wanted) {
    return survives([&] { return std::isfinite(cases::parse_quantity(bytes, wanted)); });
  };
  return tab_reader_survives(bytes) && survives(as_survey) && survives(as_schedule) &&
         survives(as_toml) && survives(as_workbook) && as_quantity(cases::kind::length) &&
         as_quantity(cases::kind::time) && as_quantity(cases::kind::pressure) &&
         as_quantity(cases::kind::gas_rate(0.02)) && as_quantity(cases::kind::liquid_rate(800));
}

}  // namespace support
