# Sorts the sources into two halves, and compiles the one without LibTorch.

# The paths that match any pattern in the file.
function(pqqa_match result patterns_file)
  file(STRINGS "${PROJECT_SOURCE_DIR}/cmake/${patterns_file}" patterns)
  list(JOIN patterns "|" pattern)
  list(FILTER ARGN INCLUDE REGEX "${pattern}")
  set(${result} ${ARGN} PARENT_SCOPE)
endfunction()

file(GLOB_RECURSE plain_sources CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}"
     optim/*.cpp core/*.cpp problems/*.cpp)
pqqa_match(tensor_sources tensor_side.txt ${plain_sources})
set(loader_sources core/loader/module.cpp problems/loader/forward.cpp)
set(linked_sources core/autograd/linked.cpp)
# Highway includes these once for each instruction set, so they cannot share a unit.
set(kernel_sources ${plain_sources})
list(FILTER kernel_sources INCLUDE REGEX "^optim/kernels/")
list(REMOVE_ITEM plain_sources ${tensor_sources} ${loader_sources} ${kernel_sources})
list(REMOVE_ITEM tensor_sources ${linked_sources})

# What every library of these sources has in common.
function(pqqa_configure_library target)
  pqqa_configure_target(${target})
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_definitions(${target} PRIVATE
    PQQA_WITH_MPI=${PQQA_WITH_MPI} PQQA_WITH_CUDA=${PQQA_WITH_CUDA})
  target_include_directories(${target} PUBLIC
    "$<BUILD_INTERFACE:${PQQA_INCLUDE_DIR}>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
  target_link_libraries(${target} PUBLIC Threads::Threads
                        PRIVATE fmt::fmt $<BUILD_INTERFACE:Boost::headers>)
endfunction()

function(pqqa_link_plain_dependencies target)
  target_link_libraries(${target} PRIVATE
    hwy::hwy ZLIB::ZLIB pugixml::pugixml $<BUILD_INTERFACE:FastFloat::fast_float>
    $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
  if(PQQA_WITH_MPI)
    target_link_libraries(${target} PRIVATE MPI::MPI_CXX)
  endif()
endfunction()

add_library(pqqa_plain_half OBJECT ${plain_sources} ${kernel_sources})
pqqa_configure_library(pqqa_plain_half)
pqqa_link_plain_dependencies(pqqa_plain_half)
pqqa_unite_folders(pqqa_plain_half ${plain_sources})
target_compile_options(pqqa_plain_half PRIVATE -fopenmp-simd)
set_source_files_properties(${kernel_sources} PROPERTIES
  COMPILE_OPTIONS "$<$<NOT:$<OR:$<CONFIG:Debug>,$<BOOL:${PQQA_SANITIZE}>>>:-O3>")
set_property(SOURCE optim/kernels/flat.cpp APPEND PROPERTY COMPILE_OPTIONS
             -fno-math-errno -fno-trapping-math)
