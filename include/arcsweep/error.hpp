// What arcsweep throws for bad input. Any other failure is a plain std::runtime_error.
#pragma once

#include <stdexcept>
#include <string_view>

#define ARCSWEEP_PUBLIC __attribute__((visibility("default")))

namespace arcsweep {

// Something that the user has to correct. Nothing has been computed or replaced.
class ARCSWEEP_PUBLIC InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;

  // "file:line: message", without the line if it is zero.
  InputError(std::string_view file, int line, std::string_view message);
};

// A back end that was asked for by name and is not there, with the reason.
class ARCSWEEP_PUBLIC BackendUnavailable : public InputError {
 public:
  using InputError::InputError;
};

}  // namespace arcsweep
