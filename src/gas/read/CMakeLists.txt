misdc_add_sources(chemkin.c chemkin_reactions.c chemkin_thermo.c chemkin_transport.c chemkin_words.c)
misdc_add_sources(cantera.c cantera_reactions.c cantera_species.c cantera_units.c tree.c)
misdc_add_sources(consistency.c elements.c equation.c identity.c messages.c reactions.c read.c species.c)
target_link_libraries(misdc_objects PUBLIC PkgConfig::YAML ${CMAKE_DL_LIBS})
