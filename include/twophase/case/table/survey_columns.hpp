// The columns of a survey under the trade's headings, and which of them give its course.
#pragma once

#include <twophase/case/table/heading.hpp>

namespace twophase::detail::cases {

/// Each name from each of a rig's zeros.
inline std::string from_any_datum(std::initializer_list<const char*> names) {
  std::string all;
  for (const char* name : names) {
    for (const char* datum : {"kb", "rkb", "rt", "brt", "df"}) all += message(name, datum, " ");
  }
  return all;
}

/// The column of these with the best heading, which keeps it; the others lose theirs. Two that have
/// their plain names both stay, to be compared.
inline std::string keep_best(table_header& header, std::initializer_list<const char*> names) {
  const char* best = nullptr;
  for (const char* name : names) {
    if (header[name] && (best == nullptr || header[name]->level < header[best]->level)) best = name;
  }
  for (const char* name : names) {
    const auto is_plain = [&](const char* each) {
      return header[each]->level >= 0 && header[each]->level < loose_level;
    };
    if (!header[name] || name == best || (is_plain(name) && is_plain(best))) continue;
    header[best]->rivals += " " + std::exchange(header[name], std::nullopt)->name;
  }
  return best == nullptr ? "" : best;
}

inline std::string choose_survey_columns(table_header& header) {
  if (header["distance"] && header["measured_depth"])
    keep_best(header, {"distance", "measured_depth"});
  if (header["distance"] && header["measured_depth"]) header["measured_depth"].reset();
  // Beside an inclination, a plain depth is the measured one.
  if (!header["distance"] && !header["measured_depth"] && header["inclination"] &&
      header["depth"] && header["depth"]->name == "depth" && header["depth"]->level >= 0 &&
      !(header["horizontal_distance"] && header["horizontal_distance"]->level < loose_level)) {
    header["measured_depth"] = std::exchange(header["depth"], std::nullopt);
    header["measured_depth"]->level = loose_level;
  }
  // An x alone runs along the route.
  if (!header["northing"] && header["easting"] && header["easting"]->name == "x" &&
      !header["horizontal_distance"])
    header["horizontal_distance"] = header["easting"];
  if (!header["northing"]) header["easting"].reset();
  if (!header["latitude"]) header["longitude"].reset();
  const std::string along = keep_best(
      header, {"distance", "measured_depth", "horizontal_distance", "easting", "longitude"});
  if (along != "easting") header["northing"].reset();
  if (along != "longitude") header["latitude"].reset();

  // A pipeline's inclination is from the horizontal, and only a well's from the vertical.
  const bool is_named = header["inclination"] && header["inclination"]->level < 0;
  if (along != "measured_depth" && !(along == "distance" && is_named))
    header["inclination"].reset();
  const std::string upward = keep_best(header, {"elevation", "depth", "inclination"});
  if (upward != "inclination") header["azimuth"].reset();
  if (along.empty()) return "'distance' or 'horizontal_distance'";
  if (upward.empty())
    return along == "measured_depth" ? "'TVD' or 'inclination'" : "'elevation' or 'depth'";
  return {};
}

/// `file` is for the advice in a refusal.
inline table_request survey_columns(const std::string& file = "survey.csv") {
  const auto length = [](const char* name, int level, std::vector<aliases> others) {
    return column{name, kind::length, false, level, std::move(others)};
  };
  const auto angle = [](const char* name, int level, std::vector<aliases> others) {
    return column{name, kind::angle, false, level, std::move(others)};
  };
  return {{length("distance", 0,
                  {{4,
                    "dist cumulativelength cumulativedistance cumdistance distancealongpipe "
                    "distancealongthepipe distancefrominlet slackchainage"},
                   // It may be that of each piece.
                   {7, "length pipelength pipelinelength"}}),
           length("measured_depth", 1,
                  {{1, "md"},
                   {3, from_any_datum({"md", "measureddepth"}) +
                           "measdepth mdepth depthmd measureddepthmd alongholedepth ahd holedepth "
                           "surveydepth"}}),
           length("horizontal_distance", 2,
                  {{5, "horizontallength horizdistance horizontal chainage"},
                   {6, "kp km kilometrepoint kilometerpoint kilometrepost kilometerpost", "km"},
                   {6, "milepost", "mi"},
                   {6, "stationing"}}),
           length("easting", 8,
                  {{8, "east utme utmx utmeasting mapeasting"},
                   {9, "x xcoord xcoordinate"},
                   {10, "ew eastwest dx xoffset"}}),
           length("northing", 8,
                  {{8, "north utmn utmy utmnorthing mapnorthing"},
                   {9, "y ycoord ycoordinate"},
                   {10, "ns northsouth dy yoffset"}}),
           angle("longitude", 11, {{11, "lon long lng"}}), angle("latitude", 11, {{11, "lat"}}),
           length("elevation", 0,
                  {{3, "pipeelevation centrelineelevation centerlineelevation pipelineelevation"},
                   {6, "elev ele"},
                   {8,
                    "groundelevation groundlevel terrainelevation surfaceelevation seabedelevation "
                    "seabedlevel"},
                   {9, "height altitude alt"},
                   {10, "z zcoord zcoordinate"}}),
           length("depth", 1,
                  {{2, "tvd trueverticaldepth"},
                   {3, from_any_datum({"tvd", "trueverticaldepth"}) +
                           "verticaldepth vertdepth depthtvd trueverticaldepthtvd"},
                   {5, "tvdss tvdmsl sstvd subseatvd"},
                   {7, "waterdepth seabeddepth seadepth wd"}}),
           angle("inclination", 4, {{4, "inc incl inclin devi deviation holeangle driftangle"}}),
           angle("azimuth", 4,
                 {{4, "azi az azim azm hazi"},
                  {5, "azimtn azitrue azimuthtrue trueazimuth"},
                  {6, "azimgn azigrid azimuthgrid gridazimuth"},
                  {7, "direction"}})},
          choose_survey_columns,
          message("{file = ", shown(file),
                  ", columns = {distance = 'HEADING', elevation = 2}, units = {distance = 'km', "
                  "elevation = 'ft'}}. "
                  "A survey may instead have measured_depth, horizontal_distance, easting and "
                  "northing, or longitude "
                  "and latitude; and depth, or inclination from the vertical and azimuth"),
          true};
}

}  // namespace twophase::detail::cases
