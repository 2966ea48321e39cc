# A C host of both libraries, which first asks for versions that release 1.x can and cannot serve.
cmake_minimum_required(VERSION 3.19)
project(host LANGUAGES C)

function(expect wanted)
  find_package(swe ${ARGN} QUIET)
  if(NOT swe_FOUND EQUAL wanted)
    message(FATAL_ERROR "find_package(swe ${ARGN}) gave ${swe_FOUND}, not ${wanted}")
  endif()
endfunction()

find_package(swe REQUIRED)
foreach(served 1 1.0 1...<2 0.9...2 0.9...${swe_VERSION} "${swe_VERSION};EXACT")
  expect(1 ${served})
endforeach()
foreach(refused 0.9 1.999 2 2...3 0.1...0.9 0.9...<${swe_VERSION} "1.999;EXACT")
  expect(0 ${refused})
endforeach()

add_executable(shared "${SOURCE}")
target_link_libraries(shared PRIVATE swe::swe)
add_executable(static "${SOURCE}")
target_link_libraries(static PRIVATE swe::static)
