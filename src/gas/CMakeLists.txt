misdc_add_sources(gas.c query.c)
add_subdirectory(read)
