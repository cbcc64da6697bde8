#include "host/cpu/entry_points.hpp"
#include "host/cpu/lanes.hpp"

namespace arcsweep::cpu {

void run_scalar(const Job& job, void* scratch) { LaneRunner<double>(job, scratch).run(); }

}  // namespace arcsweep::cpu
