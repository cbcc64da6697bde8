# The baselines get every advantage: this machine's instructions, and Eigen with its SIMD.
find_package(OpenMP REQUIRED COMPONENTS CXX)
foreach(name eigen_iga eigen_loop fma_peak)
  add_executable(${name} ${name}.cpp)
  target_compile_options(${name} PRIVATE -O3 -march=native -ffp-contract=fast)
  target_link_libraries(${name} PRIVATE Eigen3::Eigen OpenMP::OpenMP_CXX)
endforeach()
