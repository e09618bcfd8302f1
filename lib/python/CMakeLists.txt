# The Python package, whole, in python/coppice of the build folder.

find_package(Python3 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 REQUIRED CONFIG)

coppice_glob(python_sources .)
pybind11_add_module(coppice_python NO_EXTRAS ${python_sources})
target_link_libraries(coppice_python PRIVATE coppice::coppice)
# The time goes to the engine, and optimising the bindings harder only slows the build.
target_compile_options(coppice_python PRIVATE $<$<CONFIG:Release>:-O1>)

set(package ${PROJECT_BINARY_DIR}/python/coppice)
set_target_properties(coppice_python PROPERTIES OUTPUT_NAME _coppice LIBRARY_OUTPUT_DIRECTORY ${package})
foreach(file __init__.py _coppice.pyi py.typed)
  configure_file(coppice/${file} ${package}/${file} COPYONLY)
endforeach()
