#include <support/common.hpp>
#include <support/readers.hpp>

namespace kind = cases::kind;

// The factors are from NIST SP 811, appendix B. A mole of ideal gas takes 22.413970 L at 0 °C.
TEST_CASE("units have their published sizes") {
  struct sample {
    const char* text;
    cases::quantity wanted;
    double value;
  };
  const cases::quantity gas = kind::gas_rate(0.02);
  const cases::quantity liquid = kind::liquid_rate(800);
  const double normal = 0.02 / 0.022413970;
  for (const sample& each : std::initializer_list<sample>{
           {"2 in", kind::length, 0.0508},
           {"2\"", kind::length, 0.0508},
           {"32/64 in", kind::length, 0.0127},
           {"1.5KM", kind::length, 1500},
           {"45 µm", kind::length, 45e-6},
           {"−10 ft", kind::length, -3.048},
           {"1,5 mm", kind::length, 0.0015},
           {"12 500 m", kind::length, 12500},
           {"0.25", kind::length, 0.25},
           {"1.013 bar", kind::pressure, 101300},
           {"10 barg", kind::pressure, 1101325},
           {"10 bar (g)", kind::pressure, 1101325},
           {"-0.5 barg", kind::pressure, 51325},
           {"1 psi", kind::pressure, 6894.757},
           {"100 psig", kind::pressure, 790800.7},
           {"2 MPa", kind::pressure, 2e6},
           {"1 kgf/cm²", kind::pressure, 98066.5},
           {"1 bar/km", kind::gradient, 100},
           {"20 °C", kind::temperature, 293.15},
           {"20 deg C", kind::temperature, 293.15},
           {"-40 °F", kind::temperature, 233.15},
           {"3 cP", kind::viscosity, 3e-3},
           {"3 mPa·s", kind::viscosity, 3e-3},
           {"3 kg/(m s)", kind::viscosity, 3},
           {"30 dyn/cm", kind::tension, 0.03},
           {"1 lb/ft^3", kind::density, 16.01846},
           {"0.8 g cm-3", kind::density, 800},
           {"19 kg/kmol", kind::molar_mass, 0.019},
           {"15 min", kind::time, 900},
           {"2 d", kind::time, 172800},
           {"1 bbl", kind::volume, 0.1589873},
           {"35 %", kind::number, 0.35},
           {"1 rad", kind::angle, 57.29578},
           {"36 kg/h", gas, 0.01},
           {"3600 Nm³/h", gas, normal},
           {"86400 Sm³/d", gas, normal * 273.15 / 288.15},
           {"0.0864 MSm3/d", gas, normal * 273.15 / 288.15},
           {"0.0864 MMscf/d", gas, normal * 0.02831685 * 273.15 / 288.70556},
           {"86.4 Mscfd", gas, normal * 0.02831685 * 273.15 / 288.70556},
           {"36 m³/h", liquid, 8},
           {"864 Sm³/d", liquid, 8},
           {"45 micron", kind::length, 45e-6},
           {"2-7/8\"", kind::length, 0.073025},
           {"2 1/2 in", kind::length, 0.0635},
           {"2½ in", kind::length, 0.0635},
           {"-1 1/2 ft", kind::length, -0.4572},
           {"20.5/64 in", kind::length, 0.0254 * 20.5 / 64},
           {"5' 6\"", kind::length, 1.6764},
           {"1e6 usft", kind::length, 304800.6096},
           {"25 m RKB", kind::length, 25},
           {"25 ftKB", kind::length, 7.62},
           {"30 dynes/cm", kind::tension, 0.03},
           {"5 cSt", kind::liquid_viscosity(800), 4e-3},
           {"2 Pa-s", kind::viscosity, 2},
           {"2 MPa.s", kind::viscosity, 2e-3},
           {"1 lb/ft-s", kind::viscosity, 1.488164},
           {"10 API", kind::liquid_density, 999.016},
           {"35 °API", kind::liquid_density, 849.0136},
           {"SG 0.85", kind::liquid_density, 849.1636},
           {"0.65 SG", kind::molar_mass, 0.01882706},
           {"0.85 g/mL", kind::density, 850},
           {"1 ppg", kind::density, 119.8264},
           {"2 Mpa", kind::pressure, 2e6},
           {"2 hrs", kind::time, 7200},
           {"1 h 30 min", kind::time, 5400},
           {"36:00:30", kind::time, 129630},
           {"540 R", kind::temperature, 300},
           {"3600 lbs/hr", gas, 0.4535924},
           {"86.4 Mcf/d", gas, normal * 0.02831685 * 273.15 / 288.70556},
           {"0.0864 MMCFD", gas, normal * 0.02831685 * 273.15 / 288.70556},
           {"60 scfm", gas, normal * 0.02831685 * 273.15 / 288.70556},
           {"86.4 e3m3/d", gas, normal * 273.15 / 288.15},
           {"0.864 kSm3 per day", liquid, 8},
           {"86400 BOPD", liquid, 800 * 0.1589873},
           {"86.4 MSTB/d", liquid, 800 * 0.1589873},
           {"86400 bbl/d", liquid, 800 * 0.1589873}}) {
    CAPTURE(std::string(each.text));
    CHECK(std::abs(cases::parse_quantity(each.text, each.wanted) / each.value - 1) < 1e-6);
  }
}

TEST_CASE("a unit of the wrong kind, and a doubtful number, are refused") {
  const auto refused = [](const char* text, const cases::quantity& wanted, const char* words) {
    return support::refused<tp::input_error>(words, [&] { cases::parse_quantity(text, wanted); });
  };
  CHECK(refused("2 bar", kind::length, "'bar' is a unit of a pressure"));
  CHECK(refused("15 m", kind::time, "'m' is a unit of a length"));
  CHECK(refused("3 kg", kind::gas_rate(0.02), "must be a gas rate"));
  CHECK(refused("3 m³/h", kind::gas_rate(0.02), "actual volume"));
  CHECK(refused("3 scf/d", kind::liquid_rate(800), "standard gas"));
  CHECK(refused("2 furlongs", kind::length, "no known unit"));
  CHECK(refused("2 mpa", kind::pressure, "MPa or mPa"));
  for (const char* text : {"5 Mm3/d", "5 Mm³/d", "5 MM3/D", "5 mm3/d", "5 MCM/d", "5 Mm^3/h"}) {
    CHECK(refused(text, kind::gas_rate(0.02), "a million m³, as in SI, or a thousand"));
    CHECK(refused(text, kind::liquid_rate(800), "a million m³, as in SI, or a thousand"));
  }
  CHECK(refused("5 tons/d", kind::liquid_rate(800), "1000 kg, or a short ton"));
  CHECK(refused("0.7 SG", kind::density, "water's density or of air's"));
  CHECK(refused("1:30", kind::time, "hours and minutes, or minutes and seconds"));
  CHECK(refused("15 cSt", kind::viscosity, "a unit of a kinematic viscosity"));
  CHECK(refused("2 barg/m", kind::gradient, "no known unit"));
  CHECK(refused("1,500 m", kind::length, "ambiguous"));
  CHECK(refused("1e999 m", kind::length, "out of range"));
  CHECK(refused("1e308 km", kind::length, "out of range"));
  for (const char* text :
       {"", "m", "nan", "inf", "1.2.3 m", "1 3/2 in", "1/0 m", "2e m", "--2", "2 m/"})
    CHECK(refused(text, kind::length, "must be a length"));
}

TEST_CASE("a decimal unit gives the very number that SI would") {
  std::mt19937_64 random(15);
  for (int k = 0; k < 2000; ++k) {
    const std::string digits = std::to_string(random() % 10'000'000);
    CHECK(cases::parse_quantity(digits + "e-6 km", kind::length) == std::stod(digits + "e-3"));
  }
}
