# Optimisation, warnings and sanitizers. A parent project keeps its own global settings.

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  # Only the kernels gain from -O3. They choose their instruction set at run time.
  string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
  set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

  find_program(PQQA_CCACHE ccache)
  if(PQQA_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER "${PQQA_CCACHE}")
  endif()
endif()

function(pqqa_configure_target target)
  set_target_properties(${target} PROPERTIES CXX_STANDARD 20 CXX_EXTENSIONS OFF)
  # A parent project that names no build type would otherwise get an unoptimised solver.
  set(flags -Wall -Wextra -Wshadow -Wno-missing-field-initializers "$<$<CONFIG:>:-O2>")
  if(PQQA_WERROR)
    list(APPEND flags -Werror)
  endif()
  if(PQQA_SANITIZE)
    list(APPEND flags
         -O1 -g1 -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_link_options(${target} PUBLIC -fsanitize=address,undefined)
  endif()
  target_compile_options(${target} PRIVATE ${flags})
endfunction()

# Reading LibTorch's headers is most of the work of compiling a file, so files share it.
function(pqqa_unite_folders target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${PQQA_UNITY} UNITY_BUILD_MODE GROUP)
  foreach(source ${ARGN})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP "in_${group}")
  endforeach()
endfunction()

# A program as a user writes it, for the tests. All share one precompiled <torch/torch.h>, and none
# is optimised: each takes far longer to compile than to run.
function(pqqa_add_user_program name)
  add_executable(${name} ${ARGN})
  pqqa_configure_target(${name})
  target_compile_options(${name} PRIVATE "$<$<CONFIG:Release>:-O0>")
  target_link_libraries(${name} PRIVATE pqqa::pqqa)
  get_property(first GLOBAL PROPERTY pqqa_first_user_program)
  if(first)
    target_precompile_headers(${name} REUSE_FROM ${first})
  else()
    target_precompile_headers(${name} PRIVATE <torch/torch.h>)
    set_property(GLOBAL PROPERTY pqqa_first_user_program ${name})
  endif()
endfunction()
