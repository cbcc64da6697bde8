# The baselines get every advantage: this machine's instructions, and Eigen with its SIMD.
find_package(OpenMP REQUIRED COMPONENTS CXX)
foreach(name eigen_iga eigen_loop fma_peak)
  add_executable(${name} ${name}.cpp)
  target_compile_options(${name} PRIVATE -O3 -march=native -ffp-contract=fast)
  target_link_libraries(${name} PRIVATE Eigen3::Eigen OpenMP::OpenMP_CXX)
endforeach()

add_executable(kernel_rate kernel_rate.cpp)
target_compile_options(kernel_rate PRIVATE -march=native)
target_include_directories(kernel_rate SYSTEM PRIVATE ${XSIMD_INCLUDE_DIR})
target_link_libraries(kernel_rate PRIVATE arcsweep_options)

add_custom_target(benchmarks DEPENDS arcsweep eigen_iga eigen_loop fma_peak kernel_rate)
