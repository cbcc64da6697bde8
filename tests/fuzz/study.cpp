#include "io/text/study_source.hpp"
#include "io/text/text_file.hpp"
#include "sweeps/input_error.hpp"

// The only files that the study can name are these two, which are in memory.
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  using namespace arcsweep;
  try {
    StudySource source{"study",
                       decode_text({bytes, size}, "study"),
                       {},
                       {{"p", "0 0 0\n1 1 0\n2 0 1\n"}, {"d", "h,R\n0.1,1\n0.2,2\n"}}};
    static_cast<void>(source.compile());
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
