misdc_add_sources(blocks.c iterate.c march.c matrix.c newton.c premixture.c problem.c refine.c sketch.c solve.c)
misdc_add_kernels(elimination.c)
