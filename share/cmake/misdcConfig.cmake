# find_package(misdc) gives the target misdc::misdc, which brings the PETSc and MPI that the library was built with.
include("${CMAKE_CURRENT_LIST_DIR}/misdcTargets.cmake")
