# A user's project that finds an installed misdc. EXAMPLE names its one source file.
cmake_minimum_required(VERSION 3.21)
project(user LANGUAGES C CXX)

find_package(misdc 1 REQUIRED)

add_executable(example ${EXAMPLE})
target_link_libraries(example PRIVATE misdc::misdc)

add_executable(cxx headers.cpp)
target_link_libraries(cxx PRIVATE misdc::misdc)
