misdc_add_sources(isa.c)
misdc_add_kernels(transpose.c)
