#include "host/device/device_backend.hpp"

namespace arcsweep {

std::unique_ptr<Backend> make_device_backend(int /*rank*/) {
  throw BackendUnavailable(
      "this arcsweep was built without CUDA; install the CUDA Toolkit and build again, or use --backend cpu");
}

}  // namespace arcsweep
