// What must hold for the readers of tables and units, whatever they are given.
#pragma once

#include "../../examples/pipeline/survey.hpp"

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
    const example::table rows("x", example::decode(bytes, "x").text, example::survey_columns());
    return std::isfinite(example::profile_of(rows).length());
  };
  const auto as_quantity = [&](const example::quantity& wanted) {
    return survives([&] { return std::isfinite(example::parse_quantity(bytes, wanted)); });
  };
  return survives(as_survey) && as_quantity(example::kind::pressure) &&
         as_quantity(example::kind::gas_rate(0.02)) && as_quantity(example::kind::liquid_rate(800));
}

}  // namespace support
