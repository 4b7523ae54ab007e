// What must hold for the readers of tables and units, whatever they are given.
#pragma once

#include <twophase/case/table/survey.hpp>

namespace cases = twophase::detail::cases;

namespace support {

/// They give finite numbers, or refuse in one line with the library's error.
inline bool readers_survive(std::string_view bytes) {
  const auto survives = [](const auto& read) {
    try {
      return read();
    } catch (const twophase::error& failure) {
      return std::string_view(failure.what()).find('\n') == std::string_view::npos;
    }
  };
  const auto as_survey = [&] {
    const cases::table rows("x", cases::decode(bytes, "x").text, cases::survey_columns());
    return std::isfinite(cases::profile_of(rows).length());
  };
  const auto as_quantity = [&](const cases::quantity& wanted) {
    return survives([&] { return std::isfinite(cases::parse_quantity(bytes, wanted)); });
  };
  return survives(as_survey) && as_quantity(cases::kind::pressure) &&
         as_quantity(cases::kind::gas_rate(0.02)) && as_quantity(cases::kind::liquid_rate(800));
}

}  // namespace support
