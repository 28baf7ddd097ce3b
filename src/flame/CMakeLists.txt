misdc_add_sources(diffusion.c fields.c flame.c mixture.c reaction.c results.c samples.c settings.c setup.c states.c status.c steps.c terms.c transient.c)
misdc_add_kernels(kernels/cells.c kernels/diffusion.c kernels/fluxes.c kernels/reaction.c)
add_subdirectory(run)
add_subdirectory(steady)
