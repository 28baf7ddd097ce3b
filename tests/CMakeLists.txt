pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

set(misdc_test_environment
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1
    OMPI_MCA_hwloc_base_binding_policy=none OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE=1
    PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support MISDC_BUILD=${PROJECT_BINARY_DIR} MISDC_MPIEXEC=${MPIEXEC_EXECUTABLE})

# misdc_add_test(NAME.c [RANKS 1 2 3] [SOURCES more.c]): a cmocka program, which may call private functions.
function(misdc_add_test source)
  cmake_parse_arguments(arg "" "" "RANKS;SOURCES" ${ARGN})
  cmake_path(GET source STEM stem)
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
  set(name ${folder}_${stem})
  add_executable(${name} ${source} ${arg_SOURCES})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(${name} PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name} PRIVATE misdc_static PkgConfig::CMOCKA)
  if(NOT arg_RANKS)
    set(arg_RANKS 1)
  endif()
  foreach(ranks IN LISTS arg_RANKS)
    add_test(NAME ${name}_np${ranks} COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:${name}>)
    set_tests_properties(${name}_np${ranks} PROPERTIES ENVIRONMENT "${misdc_test_environment}" TIMEOUT 300 LABELS c)
  endforeach()
endfunction()

# misdc_add_pytest(NAME.py): a test of the programs, run as a user runs them.
function(misdc_add_pytest source)
  cmake_path(GET source STEM stem)
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
  add_test(NAME ${folder}_${stem} COMMAND Python3::Interpreter -m pytest -q -rs -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/${source})
  set_tests_properties(${folder}_${stem} PROPERTIES ENVIRONMENT "${misdc_test_environment}" TIMEOUT 600 LABELS python)
endfunction()

foreach(part sys pc snes ts fv gas flame cli bench)
  add_subdirectory(${part})
endforeach()
