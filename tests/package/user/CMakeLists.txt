cmake_minimum_required(VERSION 3.13)
project(user C)

find_package(sdtf 2 QUIET)
if(sdtf_FOUND)
  message(FATAL_ERROR "Version 1 passed for version 2")
endif()
find_package(sdtf 1.0 REQUIRED COMPONENTS http)

add_executable(shared program.c)
target_link_libraries(shared PRIVATE sdtf::http)
add_executable(static program.c)
target_link_libraries(static PRIVATE sdtf::http-static)
