#include <fmt/format.h>
#include <unistd.h>

#include "cli/commands.hpp"

namespace arcsweep::cli {

void hand_over_to_python(std::vector<std::string> arguments) {
  std::string program = "arcsweep-python";
  std::vector<char*> list{program.data()};
  for (std::string& argument : arguments) list.push_back(argument.data());
  list.push_back(nullptr);
  // The wheel puts the two programs side by side, in a folder that need not be on the PATH.
  std::error_code unknown;
  execv((std::filesystem::read_symlink("/proc/self/exe", unknown).parent_path() / program).c_str(), list.data());
  execvp(program.c_str(), list.data());
  throw std::runtime_error(fmt::format(
      "'{}' needs the Python package; in arcsweep's source folder, and in a virtual environment, run: pip install .",
      arguments.front()));
}

}  // namespace arcsweep::cli
