#include "cli/commands.hpp"

int main(int argc, char** argv) { return arcsweep::cli::run_command(argc, argv); }
