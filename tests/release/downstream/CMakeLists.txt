# front.c and front.f90 are the README's programs.
cmake_minimum_required(VERSION 3.16)
project(front C Fortran)

find_package(PkgConfig REQUIRED)
pkg_check_modules(BLUES REQUIRED IMPORTED_TARGET blues)
pkg_get_variable(BLUES_FORTRAN_MODULE blues fortran_module)

add_executable(front front.c)
target_link_libraries(front PkgConfig::BLUES)

add_executable(front-fortran ${BLUES_FORTRAN_MODULE} front.f90)
target_link_libraries(front-fortran PkgConfig::BLUES)
