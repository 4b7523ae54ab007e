#include <support/common.hpp>
#include <support/full_disk.hpp>

#include <locale>

namespace {

struct decimal_comma : std::numpunct<char> {
  char do_decimal_point() const override { return ','; }
};

tp::cell_field<> wavy_field() {
  return tp::sample<tp::location::cells>({0, 1, 3000},
                                         [](double x) { return support::ripples(x).gas; });
}

}  // namespace

TEST_CASE("a CSV file reads back exactly, whatever the locale") {
  const support::temporary_folder folder;
  const tp::cell_field<> field = wavy_field();
  const std::locale before =
      std::locale::global(std::locale(std::locale::classic(), new decimal_comma));
  tp::write_csv(folder / "a.csv", field);
  std::locale::global(before);

  std::istringstream text(support::contents(folder / "a.csv"));
  std::string header;
  text >> header;
  CHECK(header == "x,m,v");
  std::ptrdiff_t exact_rows = 0;
  char comma = 0;
  for (double x = 0, m = 0, v = 0; text >> x >> comma >> m >> comma >> v;) {
    const std::ptrdiff_t i = exact_rows;
    exact_rows += x == field.x(i) && m == field[i].m && v == field[i].v ? 1 : 0;
  }
  CHECK(exact_rows == 3000);
}

TEST_CASE("a write that fails is named, and keeps the old file") {
  const support::temporary_folder folder;
  const tp::cell_field<> field = wavy_field();
  CHECK(support::refused<tp::file_error>("No such file",
                                         [&] { tp::write_csv(folder / "none/a.csv", field); }));
  CHECK(support::refused<tp::file_error>("directory", [&] { tp::write_csv(folder / ".", field); }));

  support::overwrite(folder / "a.csv", "old");
  const auto failure = support::caught<tp::file_error>([&] {
    const support::full_disk disk(1000);
    tp::write_csv(folder / "a.csv", field);
  });
  CHECK(failure.cause == tp::file_fault::unwritable);
  CHECK(support::contents(folder / "a.csv") == "old");
  CHECK(!std::filesystem::exists(folder / "a.csv.partial"));
}
