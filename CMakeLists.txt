cmake_minimum_required(VERSION 3.21)
project(coppice VERSION 0.1.0 LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

find_package(ICU REQUIRED COMPONENTS uc)
find_package(Boost REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)

file(GLOB engine_sources CONFIGURE_DEPENDS
  lib/support/*.cpp lib/text/*.cpp lib/notation/*.cpp lib/grammar/*.cpp lib/automata/*.cpp
  lib/tables/*.cpp lib/forest/*.cpp lib/glr/*.cpp)
add_library(coppice_engine OBJECT ${engine_sources})
target_include_directories(coppice_engine PUBLIC lib lib/include)
target_link_libraries(coppice_engine PUBLIC ICU::uc Boost::headers fmt::fmt hwy::hwy)
