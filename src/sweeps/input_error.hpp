#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace arcsweep {

// Something that the user has to correct. Nothing has been computed or replaced.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;

  // "file:line: message", without the line if it is zero.
  InputError(std::string_view file, int line, std::string_view message);
};

// "did you mean 'x'?" if a choice is close to the word, and otherwise all the choices.
std::string suggest(std::string_view word, std::span<const std::string> choices);

// Users' text for a message: in quotes, shortened, and without control characters.
std::string quote(std::string_view text);

std::string lower_case(std::string text);

}  // namespace arcsweep
