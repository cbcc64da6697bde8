#pragma once

#include "host/backend.hpp"

namespace arcsweep {

// Runs `device`, computes a few of its cases on the CPU as well, and throws if the two disagree.
std::unique_ptr<Backend> check_against_cpu(std::unique_ptr<Backend> device);

}  // namespace arcsweep
