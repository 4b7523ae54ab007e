// The columns of a schedule, or of any other table of pairs, under the trade's headings.
#pragma once

#include <twophase/case/table/heading.hpp>

namespace twophase::detail::cases {

/// `owner` is the table that the key stands in, such as "inlet".
inline std::vector<aliases> usual_names(const std::string& name, const std::string& owner) {
  const auto as_rate = [&](const std::string& word) {
    std::string all = message(word, " q", word, " ", owner, word, " ");
    for (const char* ending : {"rate", "flow", "flowrate", "massflow", "massrate", "massflowrate",
                               "prodrate", "productionrate"})
      all += message(word, ending, " ", owner, word, ending, " ");
    return all;
  };
  if (name == "gas") return {{3, as_rate("gas") + "qg"}};
  if (name == "liquid") return {{3, as_rate("liquid") + as_rate("liq") + "ql"}};
  if (name == "pressure") return {{3, owner + "pressure"}, {4, "p pres press"}};
  if (name == "opening") return {{3, "chokeopening valveopening"}, {4, "choke"}};
  if (name == "holdup") return {{3, "liquidholdup"}};
  if (name == "compressibility") return {{3, "z zfactor compressibilityfactor"}};
  if (name == "density") return {{3, "gasdensity rho"}};
  if (name == "x") return {{3, "distance"}};
  if (name != "time") return {};
  return {{3, "elapsedtime elapsed clock clocktime starttime timeofday"},
          {4, "t"},
          {6, "days day", "d"},
          {6, "hours hour hrs", "h"},
          {6, "minutes mins", "min"},
          {6, "seconds secs", "s"}};
}

/// `file` is for the advice in a refusal.
inline table_request pair_columns(column a, column b, const std::string& owner,
                                  const std::string& file) {
  for (column* const each : {&a, &b}) each->other_names = usual_names(each->name, owner);
  const auto usual_unit = [](const column& each) {
    return each.kind.usual_units.substr(0, each.kind.usual_units.find_first_of(", "));
  };
  table_request request{{a, b},
                        {},
                        message("{file = ", shown(file), ", columns = {", a.name, " = 1, ", b.name,
                                " = 'HEADING'}, units = {", b.name, " = '", usual_unit(b), "'}}")};
  request.passes_empty_rows = true;
  if (a.name != "time") return request;

  if (b.kind.is(kind::mass_flow))
    request.columns[1].other_names.push_back({5, "rate flow flowrate massflow productionrate q"});
  request.columns.push_back(
      {"date",
       kind::time,
       false,
       5,
       {{5, "datetime dateandtime timestamp dateprd productiondate proddate"}}});
  request.choose = [value = b.name](table_header& header) -> std::string {
    std::optional<heading>& time = header["time"];
    if (const std::optional<heading> date = std::exchange(header["date"], std::nullopt)) {
      if (time && (time->level < date->level || time->name == "time")) {
        time->field_of_dates = date->field;
      } else {
        time = date;
        time->has_dates = true;
      }
    }
    return !time ? "'time'" : !header[value] ? "'" + value + "'" : "";
  };
  return request;
}

}  // namespace twophase::detail::cases
