cmake_minimum_required(VERSION 3.18)
project(embed LANGUAGES C)

set(CAD2BEM_REPOSITORY "" CACHE STRING "A git URL from which to fetch cad2bem, instead of using an installed one")
if(CAD2BEM_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(cad2bem GIT_REPOSITORY ${CAD2BEM_REPOSITORY} GIT_TAG main)
  FetchContent_MakeAvailable(cad2bem)
else()
  find_package(cad2bem 0.1 REQUIRED COMPONENTS static)
endif()

add_executable(embed embed.c)
target_link_libraries(embed PRIVATE cad2bem::cad2bem)

add_executable(embed_static embed.c)
target_link_libraries(embed_static PRIVATE cad2bem::static)
