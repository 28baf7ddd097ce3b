misdc_add_sources(grid.c profile.c)
misdc_add_kernels(convert.c)
