#include "cli/commands.hpp"

int main(int argc, char** argv) { return arcsweep::cli::main(argc, argv); }
