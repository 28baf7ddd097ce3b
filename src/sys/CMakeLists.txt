misdc_add_sources(isa.c)
misdc_add_kernels(transpose.c)
misdc_add_sources(arena.c datafile.c names.c text.c)
