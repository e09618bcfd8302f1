# The examples. This is also a project of its own, for an installed Coppice.
cmake_minimum_required(VERSION 3.21)
project(coppice_examples LANGUAGES C CXX)

if(NOT TARGET coppice::coppice)
  find_package(coppice REQUIRED)
endif()

add_executable(calculator calculator.cpp)
target_link_libraries(calculator PRIVATE coppice::coppice)
coppice_add_grammar(calculator arithmetic calculator.cop)

foreach(source methods.c settings.cpp typedefs.cpp)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE coppice::coppice)
endforeach()
