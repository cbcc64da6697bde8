#pragma once

#include "host/backend.hpp"

namespace arcsweep {

// The bare device pipeline. `rank` counts the processes on this machine. Throws BackendUnavailable with the reason.
std::unique_ptr<Backend> make_device_backend(int rank);

}  // namespace arcsweep
