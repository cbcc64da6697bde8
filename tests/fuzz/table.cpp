#include <algorithm>

#include "io/text/number_table.hpp"
#include "io/text/text_file.hpp"
#include "sweeps/input_error.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  using namespace arcsweep;
  try {
    const NumberTable table = parse_number_table(decode_text({bytes, size}, "table"), "table");
    const bool filled =
        std::ranges::all_of(table.columns, [&](const auto& column) { return column.size() == table.lines.size(); });
    if (!filled || table.lines.empty() || (!table.names.empty() && table.names.size() != table.columns.size()))
      std::abort();
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
