#include <twophase/case/table/workbook.hpp>

int main() {
  try {
    const twophase::detail::cases::workbook book("empty.xlsx", "");
  } catch (const twophase::input_error&) {
    return 0;
  }
  return 1;
}
