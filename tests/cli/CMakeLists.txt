add_executable(cli_lone_failure lone_failure.c)
set_target_properties(cli_lone_failure PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
target_link_libraries(cli_lone_failure PRIVATE misdc_program)
misdc_add_pytest(test_gas.py)
