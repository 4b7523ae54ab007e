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
  CHECK(support::files_in(folder / ".") == 1);
}

TEST_CASE("a stream is continued, and a link stays a link") {
  const support::temporary_folder folder;
  const tp::cell_field<> field({0, 1, 1});
  const std::string table = "x,m,v\n0.5,0,0\n";

  // As /dev/stdout is under >> log.
  const tp::detail::file_handle log = tp::detail::open_file(folder / "log", "ab");
  std::fputs("before\n", log.get());
  std::filesystem::create_symlink("/dev/fd/" + std::to_string(fileno(log.get())),
                                  folder / "stdout");
  tp::write_csv(folder / "stdout", field);
  CHECK(support::contents(folder / "log") == "before\n" + table);

  std::filesystem::create_symlink("not_yet.csv", folder / "link");
  tp::write_csv(folder / "link", field);
  CHECK(std::filesystem::is_symlink(folder / "link"));
  CHECK(support::contents(folder / "not_yet.csv") == table);

  std::filesystem::create_symlink("loop", folder / "loop");
  CHECK(support::refused<tp::file_error>("links", [&] { tp::write_csv(folder / "loop", field); }));
  CHECK_NOTHROW(tp::write_csv(folder / std::string(255, 'a'), field));
}

TEST_CASE("two writers of one path keep their rows apart") {
  const support::temporary_folder folder;
  tp::detail::atomic_file first(folder / "a");
  tp::detail::atomic_file second(folder / "a");
  first.write("the first one's rows");
  second.write("others");
  first.commit();
  CHECK(support::contents(folder / "a") == "the first one's rows");
  second.commit();
  CHECK(support::contents(folder / "a") == "others");
}

TEST_CASE_TEMPLATE("numbers read back exactly, with and without to_chars", T, float, double,
                   long double) {
  support::random_numbers random(5);
  for (int k = 0; k < 200; ++k) {
    const T value = static_cast<T>(random.uniform(-1, 1) * random.log_uniform(1e-30, 1e30)) / 3;
    for (const std::string& text : {tp::detail::csv_number(value), tp::detail::printed(value, 0)}) {
      T back = 0;
      std::istringstream(text) >> back;
      CHECK(back == value);
    }
  }
  CHECK(tp::detail::printed(T(0.25), 0) == "0.25");
}
