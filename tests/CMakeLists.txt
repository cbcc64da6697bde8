find_package(GTest REQUIRED)
include(GoogleTest)

function(add_suite name)
  add_executable(${name} ${ARGN})
  target_include_directories(${name} PRIVATE .)
  target_compile_definitions(${name} PRIVATE ARCSWEEP_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_compile_options(${name} PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-O0>)
  target_link_libraries(${name} PRIVATE arcsweep_selftest GTest::gtest_main)
  set_target_properties(${name} PROPERTIES UNITY_BUILD ${ARCSWEEP_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST)
endfunction()

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp kernels/*.cpp host/*.cpp sweeps/*.cpp io/*.cpp validation/*.cpp)
add_suite(arcsweep_tests ${sources})
# It instantiates kernels, and the linker would prefer its copies to the library's.
set_source_files_properties(kernels/tangent_test.cpp PROPERTIES COMPILE_OPTIONS -O2 SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(arcsweep_tests PRIVATE arcsweep_device)

# The CUDA back end's own source, on Thrust's OpenMP system.
find_package(OpenMP COMPONENTS CXX)
find_path(THRUST_INCLUDE_DIR thrust/version.h HINTS ${CUDAToolkit_INCLUDE_DIRS} PATH_SUFFIXES cccl)
if(ARCSWEEP_DEVICE_TESTS)
  if(NOT THRUST_INCLUDE_DIR OR NOT OpenMP_FOUND)
    message(FATAL_ERROR "The tests need Thrust and OpenMP. On Debian or Ubuntu: sudo apt-get install libthrust-dev")
  endif()
  add_library(arcsweep_openmp_device OBJECT ${PROJECT_SOURCE_DIR}/src/host/device/pipeline.cpp)
  target_include_directories(arcsweep_openmp_device SYSTEM PRIVATE ${THRUST_INCLUDE_DIR})
  target_compile_definitions(arcsweep_openmp_device PRIVATE THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_OMP ARCSWEEP_COMPACT)
  target_compile_options(arcsweep_openmp_device PRIVATE -O1)
  target_link_libraries(arcsweep_openmp_device PUBLIC arcsweep_options OpenMP::OpenMP_CXX)
  add_suite(arcsweep_device_tests device/pipeline_test.cpp)
  target_link_libraries(arcsweep_device_tests PRIVATE arcsweep_openmp_device)
endif()

# The program as users meet it, and its files as other programs read them.
file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
foreach(script IN LISTS scripts)
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME cli.${name} COMMAND ${PROJECT_SOURCE_DIR}/build/venv/bin/python -m pytest -q -p no:cacheprovider ${script})
  set_tests_properties(cli.${name} PROPERTIES ENVIRONMENT ARCSWEEP=$<TARGET_FILE:arcsweep> COST 100 LABELS program)
endforeach()

add_test(NAME python COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/python/run ARCSWEEP_CUDA=OFF ARCSWEEP_WERROR=${ARCSWEEP_WERROR}
  CMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER} CMAKE_CXX_COMPILER_LAUNCHER=${CMAKE_CXX_COMPILER_LAUNCHER})
set_tests_properties(python PROPERTIES COST 200 LABELS program)

if(ARCSWEEP_HAS_CUDA)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/ptx)
  target_compile_options(arcsweep_device PRIVATE --keep --keep-dir=${PROJECT_BINARY_DIR}/ptx)
  add_test(NAME cuda.kernels_are_not_empty COMMAND ${PROJECT_SOURCE_DIR}/scripts/gpu-report --check ${PROJECT_BINARY_DIR}/ptx)
  set_tests_properties(cuda.kernels_are_not_empty PROPERTIES LABELS program)
endif()
