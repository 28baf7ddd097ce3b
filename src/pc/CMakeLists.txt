misdc_add_sources(banded.c bandmat.c detect.c elimination.c partition.c)
misdc_add_kernels(bandkernels.c)
