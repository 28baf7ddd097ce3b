# A user's project that fetches misdc from the git repository at URL. EXAMPLE names its one source file.
cmake_minimum_required(VERSION 3.21)
project(user LANGUAGES C)

include(FetchContent)
FetchContent_Declare(misdc GIT_REPOSITORY ${URL} GIT_TAG main)
FetchContent_MakeAvailable(misdc)

add_executable(example ${EXAMPLE})
target_link_libraries(example PRIVATE misdc::misdc)
