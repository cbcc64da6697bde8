# A project that knows arcsweep only as an installed package.
cmake_minimum_required(VERSION 3.22)
project(outside CXX)
find_package(arcsweep 0.1 REQUIRED)
add_executable(outside main.cpp)
target_link_libraries(outside PRIVATE arcsweep::arcsweep)
