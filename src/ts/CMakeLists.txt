misdc_add_sources(checkpoint.c combination.c dense.c diffusion.c estimate.c history.c implicit.c mass.c misdc.c options.c problem.c
                  reaction.c rule.c settings.c step.c sweep.c system.c)
misdc_add_kernels(combine.c)
