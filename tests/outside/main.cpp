#include <arcsweep/arcsweep.hpp>
#include <iostream>

int main(int argc, char** argv) try {
  const auto ring = arcsweep::Sweep::from_file(argc > 1 ? argv[1] : "circular-ring.toml");
  const arcsweep::Result result = ring.run();
  std::cout.precision(10);
  std::cout << result.arrays.at("displacement").values.at(7) << '\n';
  std::cout << ring.run_to_file("ring.h5").by_status.at("ok") << " ok\n";
  return 0;
} catch (const arcsweep::InputError& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
