// Surveys as the trade keeps them.
#include <support/common.hpp>
#include <support/readers.hpp>

using support::course;
using support::survey_in;

namespace {

bool is_refused(const std::string& text, const char* words, const tp::table_options& options = {}) {
  return support::refused<tp::input_error>(words, [&] { survey_in(text, options); });
}

std::string warnings_on(const std::string& text) {
  std::string all;
  for (const std::string& each : support::survey_of(text).warnings) all += each + '\n';
  return all;
}

double depth_of(const std::string& text) {
  const course points = survey_in(text);
  return points.front().second - points.back().second;
}

}  // namespace

TEST_CASE("a well reads the same under the trade's headings and layouts") {
  const course clean{{0, 0}, {500, -400}, {1250.5, -900}};
  for (const char* text :
       {"meas_depth,TVDKB\n0,0\n500,400\n1250.5,900\n",
        "MD (m RKB),TVD (m RKB),Inc,Azi (grid)\n0,0,0,0\n500,400,9,9\n1250.5,900,9,9\n",
        "Depth (TVD) [m],Depth (MD) [m]\n0,0\n400,500\n900,1250.5\n",
        "Units,m\nMD,TVD,Depth_ft_KB\n0,0,a\n500,400,b\n1250.5,900,c\n",
        "KB,25,m\nWell,MD,TVD\na,0,0\na,500,400\na,1250.5,900\n",
        "# ft,ft\nMD (m),TVD (m)\n0,0\n500,400\n1250.5,900\n",
        "MD,TVDSS\n0,0\n500,-400\n1250.5,-900\n", "MD,Z\n1250.5,900\n500,400\n0,0\n",
        "Measured,Vertical\nDepth,Depth\n(m),(m)\n0,0\n500,400\n1250.5,900\n",
        ("# WELL TRACE\n# MD AND TVD ARE FROM KB\n# DEPTH GIVEN IN m-UNITS\n#=========\n"
         "   MD    X    Z    TVD\n#=========\n 0.000  7 25 0.000\n 500.000 8 -375 400.000\n"
         " 1250.500 9 -875 900.000\n"),
        "# MD (m)  TVD (m)\n0\t 0\n500 400\n1250.5 900\nEnd of 3 stations\n",
        "Measured Depth   Vertical Depth\n-----   -----\n0   0\n500   400\n1250.5   900\n",
        "MD|TVD\n0|0\n500|400\nMD|TVD\n1250.5|900\n",
        ("X,Y,Z\n1,2,3\nMD,TVD\n0,0\nCasing shoe\n500,400\n1250.5,900\n\nNotes:\n"
         "1) Checked on site, twice\nSurveyed by,a gyro\n")}) {
    CAPTURE(std::string(text));
    CHECK(survey_in(text) == clean);
    CHECK(support::survey_of(text).is_well());
    CHECK(warnings_on(text) == "");
  }
  CHECK(warnings_on("MD,TVD\n0,0\n500,400\nTotal depth,500\n")
            .find("line 4: it is taken for a note") != std::string::npos);
}

TEST_CASE("a route reads the same by chainage or by coordinates") {
  const course clean{{0, -10}, {13000, -5010}, {13500, -5010}};
  for (const char* text :
       {"KP,Water depth\n0,10\n12,5010\n12.5,5010\n",
        "Chainage (m),Ground Elevation (metres)\n0+00,-10\n120+00,-5010\n125+00,-5010\n",
        "KP,Elev. (m a.s.l.)\n0+000,-10\n12+000,-5010\n12+500,-5010\n",
        "Easting,Northing,Height\n100,50,-10\n7300,9650,-5010\n7300,9150,-5010\n",
        ("horizontal_distance,elevation,KP,Water "
         "depth\n0,-10,5,1\n12000,-5010,6,1\n12500,-5010,7,9\n")}) {
    CAPTURE(std::string(text));
    CHECK(survey_in(text) == clean);
  }
  CHECK(warnings_on("KP,Water depth\n0,100\n9,100\n9.1,0\n").find("counts over the ground") !=
        std::string::npos);
  CHECK(warnings_on("KP,Water depth\n0,100\n45000,90\n").find("45000 km long") !=
        std::string::npos);
  CHECK(warnings_on("x,y,z\n0,0,0\n1,0,900\n").find("if it is a depth") != std::string::npos);
  CHECK(warnings_on("x,y,elevation\n5.1,60,0\n5.2,60,-90\n").find("degrees") != std::string::npos);
  CHECK(is_refused("Chainage,Elevation\n0+00,0\n12+50,1\n", "in feet or in metres"));
  // At 60° a degree of latitude has 111,412 m, and one of longitude 55,800 m.
  CHECK(std::abs(survey_in("lat,lon,ele\n59.95,5,0\n60.05,5,0\n").back().first - 11141.2) < 0.1);
  CHECK(std::abs(survey_in("lat,lon,ele\n60,179.95,0\n60,-179.95,0\n").back().first - 5580.0) <
        0.1);
}

TEST_CASE("inclinations give the arcs of minimum curvature") {
  CHECK(std::abs(depth_of("md,inc,azi\n0,0,\n300,90,40\n") - 600 / support::pi) < 1e-9);
  CHECK(std::abs(depth_of("Depth,Incl (°),Azim\n0,60,10\n100,60,10\n") - 50) < 1e-9);
  for (const auto& [along, z] : survey_in("md,inc\n0,0\n300,90\n"))
    CHECK(std::abs(z + 600 / support::pi * std::sin(along * support::pi / 600)) < 1e-9);
  CHECK(is_refused("md,inc,azi\n0,0,0\n300,-999.25,0\n", "line 3: inclination must be"));
  CHECK(is_refused("md,inc,azi\n0,90,0\n300,90,180\n", "line 3: the well turns straight back"));
  CHECK(is_refused("distance,inclination\n0,1\n300,2\n", "inclination from the vertical"));

  // The textbook's form: half the length times the sum of cosines, times (2 / β) tan(β / 2).
  std::mt19937_64 random(23);
  std::uniform_real_distribution<double> share(0, 1);
  for (int trial = 0; trial < 100; ++trial) {
    const std::array<double, 3> angles{1.5 * share(random), 1.5 * share(random), 6 * share(random)};
    const auto [a, b, turn] = angles;
    const double dogleg =
        std::acos(std::cos(b - a) - std::sin(a) * std::sin(b) * (1 - std::cos(turn)));
    const std::string text =
        tp::detail::message("MD,Inc [rad],Azi [rad]\n0,", a, ",0\n30,", b, ",", turn);
    CHECK(std::abs(depth_of(text) -
                   30 * (std::cos(a) + std::cos(b)) * std::tan(dogleg / 2) / dogleg) < 1e-6);
  }
}

TEST_CASE("rounding and repeated rows leave the same well") {
  CHECK(survey_in("MD,TVD\n0,0\n100,100.001\n200,190\n") ==
        course{{0, 0}, {100, -100}, {200, -190}});
  CHECK(survey_in("MD,TVD\n0,0\n100,90.01\n100,90.02\n200,190\n") ==
        course{{0, 0}, {100, -90.01}, {200, -190}});
  CHECK(survey_in("MD,TVD\n0,0\n30,29\n60,60\n") == course{{0, 0}, {30, -29}, {60, -59}});
  CHECK(std::abs(depth_of("md,inc\n0,0\n300,90\n300,90\n400,90\n") - 600 / support::pi) < 1e-9);
  CHECK(is_refused("MD,TVD\n0,0\n100,100.5\n", "steeper than vertical"));
  CHECK(is_refused("MD,TVD\n0,0\n100,90\n100,95\n", "line 4"));
  // Excesses do not add up.
  CHECK(is_refused("MD,TVD\n0,0\n1,1.015\n2,2.03\n3,3.045\n", "line 4"));
}

TEST_CASE("nothing that looks like a unit is dropped") {
  const auto length_of = [](const std::string& above, const std::string& below = "") {
    return survey_in(above + "MD,TVD\n" + below + "0,0\n3937,1\n").back().first;
  };
  CHECK(length_of("usft,usft\n") == 1200);
  CHECK(length_of("km,m a.s.l.\n") == 3937e3);
  CHECK(length_of("# usft, usft\n") == 1200);
  CHECK(length_of("", "# usft,usft\n") == 1200);
  CHECK(length_of("Depth units: usft\nWell 7, north\n") == 1200);
  const std::string well = "MD,TVD\n0,0\n100,1\n";
  CHECK(is_refused("km,fathom\n" + well,
                   "line 1: depth must be a length (m, mm, km, in or ft), but 'fathom'"));
  CHECK(is_refused("chains,chains\n" + well, "'chains' is no known unit"));
  CHECK(is_refused("MD,TVD\nChains,Chains\n0,0\n", "'Chains' is no known unit"));
  CHECK(is_refused("MD (chains),TVD\n0,0\n", "units = {"));
  CHECK(warnings_on("Chains,Chains\n" + well).find("'Chains' is no known unit") !=
        std::string::npos);
  for (const std::string& text :
       {"All in feet\n" + well, well + "All in feet.\n", "KB 82 ft\n" + well,
        std::string("MD,TVD,UOM\n0,0,ft\n100,1,ft\n")})
    CHECK(warnings_on(text).find("it mentions 'f") != std::string::npos);
  CHECK(warnings_on("12 km of 200 mm pipe, laid in 2009\n" + well) == "");
}

TEST_CASE("what may have been misread is pointed out") {
  for (const std::array<const char*, 2>& doubt : std::initializer_list<std::array<const char*, 2>>{
           {"MD,Depth,TVD\n0,0,0\n1000,1000,900\n", "by its depth, not its tvd"},
           {"KP,Depth,Elev\n0,1.2,100\n1,1.5,150\n", "by its depth, not its elev"},
           {"KP,Water depth,Altitude\n0,100,3\n1,300,4\n", "by its waterdepth, not its altitude"},
           {"MD,Inc,Azi,Elevation\n0,0,0,120\n1000,10,0,120\n", "by its elevation, not its inc"},
           {"distance,elevation,note\n0,0,a\n10,1,\"\n20,3,\"\n30,4,b\n", "line 3: a quote opens"},
           {"Unit system: Field\nMD,TVD\n0,0\n9,9\n", "field units"},
           {"MD,TVD,DLS (deg/100ft)\n0,0,0\n9,9,1\n", "field units"},
           {"MD,TVD,North (ft)\n0,0,0\n9,9,1\n", "mentions 'ft'"}}) {
    CAPTURE(std::string(doubt[0]));
    CHECK(warnings_on(doubt[0]).find(doubt[1]) != std::string::npos);
  }
  CHECK(survey_in("Chainage,Length,Elevation\n0,0,0\n100,100,0\n350,250,0\n").back().first == 350);
  const std::string wells = "Well,MD,TVD\nA,0,0\nA,9,9\n,20,15\nB,0,0\n";
  CHECK(support::survey_of(wells, {.rows = {{"Well", "A"}}})
            .warnings.at(0)
            .find("line 4: it is left out") != std::string::npos);
}

TEST_CASE("options name what no heading tells") {
  const course clean{{0, 0}, {500, 3}};
  CHECK(survey_in("a title\n0 7 0\n0.5 8 3\n", {.columns = {{"distance", "1"}, {"elevation", "3"}},
                                                .units = {{"distance", "km"}}}) == clean);
  CHECK(survey_in("S_km,H (cm),elevation\n0,0,9\n0.5,300,9\n",
                  {.columns = {{"distance", "S_km"}, {"elevation", "h"}}}) == clean);
  CHECK(survey_in("S (km),H\n0,0\n0.5,3\n", {.columns = {{"distance", "1"}, {"elevation", "2"}}}) ==
        clean);
  CHECK(survey_in("S km,elevation\n0,0\n0.5,3\n", {.columns = {{"distance", "1"}}}) == clean);
  CHECK(survey_in("S,H\nkm,m\n0,0\n0.5,3\n",
                  {.columns = {{"distance", "1"}, {"elevation", "2"}}}) == clean);
  CHECK(is_refused("S,H\n0,#REF!\n1,0\n2,0\n", "line 2",
                   {.columns = {{"distance", "1"}, {"elevation", "2"}}}));
  CHECK(survey_in("distance (klicks),elevation\n0,0\n0.5,3\n", {.units = {{"distance", "km"}}}) ==
        clean);
  CHECK(is_refused("Route 9\nS;H;Remark\n0;0;x\n", "line 2, which has 'S', 'H' and 'Remark'"));
  CHECK(is_refused("S,H\n0,0\n", "no column 'T'", {.columns = {{"distance", "T"}}}));
  CHECK(is_refused("S,H\n0,0\n", "not 'lenght'", {.columns = {{"lenght", "S"}}}));
  CHECK(is_refused("MD,TVD\n0,0\n", "can have no unit", {.units = {{"elevation", "ft"}}}));
}
