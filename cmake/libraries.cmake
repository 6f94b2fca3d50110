# The sources are compiled once, in two halves: with LibTorch and without. They make
#
#   pqqa::pqqa     a static library of both halves, which links LibTorch
#   pqqa::core     a shared library of the half without, which the solvers link
#   pqqa_tensors   the other half as a module, which pqqa::core loads when a run needs it

add_library(pqqa_tensor_half OBJECT ${tensor_sources})
add_library(pqqa STATIC
  $<TARGET_OBJECTS:pqqa_plain_half> $<TARGET_OBJECTS:pqqa_tensor_half> ${linked_sources})
add_library(pqqa_core SHARED $<TARGET_OBJECTS:pqqa_plain_half> ${loader_sources})
add_library(pqqa_tensors MODULE $<TARGET_OBJECTS:pqqa_tensor_half>)
add_library(pqqa::pqqa ALIAS pqqa)
add_library(pqqa::core ALIAS pqqa_core)

pqqa_unite_folders(pqqa_tensor_half ${tensor_sources})
list(FILTER tensor_sources EXCLUDE REGEX "^core/autograd/")
set_source_files_properties(${tensor_sources} PROPERTIES UNITY_GROUP public)

foreach(target pqqa_tensor_half pqqa pqqa_core pqqa_tensors)
  pqqa_configure_library(${target})
endforeach()
pqqa_link_plain_dependencies(pqqa)
pqqa_link_plain_dependencies(pqqa_core)

# PyTorch's wheel needs its own CUDA libraries, which may be newer than the toolkit's.
file(GLOB wheel_cuda_folders "${TORCH_INSTALL_PREFIX}/../nvidia/*/lib")
list(TRANSFORM wheel_cuda_folders PREPEND "LINKER:-rpath,")
foreach(target pqqa_tensor_half pqqa pqqa_tensors)
  target_link_libraries(${target} PUBLIC torch PRIVATE OpenMP::OpenMP_CXX)
  target_link_options(${target} PUBLIC ${wheel_cuda_folders})
endforeach()

# Both define the built-in problems' energies, and each must call its own; see problems/loader.
target_link_options(pqqa_core PRIVATE LINKER:-Bsymbolic-functions)
target_link_options(pqqa_tensors PRIVATE LINKER:-Bsymbolic-functions)
target_link_libraries(pqqa_tensors PRIVATE pqqa_core)
target_link_libraries(pqqa_core PRIVATE ${CMAKE_DL_LIBS})
set(module_name "pqqa-tensors-${PROJECT_VERSION}")
target_compile_definitions(pqqa_core PRIVATE "PQQA_MODULE_FILE=\"lib${module_name}.so\"")
set_target_properties(pqqa_tensors PROPERTIES OUTPUT_NAME ${module_name})
set_target_properties(pqqa_core PROPERTIES
  OUTPUT_NAME pqqa-core EXPORT_NAME core SOVERSION ${PROJECT_VERSION})
if(NOT PQQA_BUILD_APPS AND NOT PQQA_INSTALL)
  set_target_properties(pqqa_core pqqa_tensors PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

if(PQQA_WITH_CUDA)
  # A target of its own, in C++17, because Debian's CMake has no flag for nvcc's C++20.
  add_library(pqqa_cuda OBJECT optim/device/queue_on_stream.cu)
  set_target_properties(pqqa_cuda PROPERTIES CUDA_STANDARD 17 POSITION_INDEPENDENT_CODE ON)
  target_include_directories(pqqa_cuda PRIVATE "${PQQA_INCLUDE_DIR}")
  target_link_libraries(pqqa_cuda PRIVATE Boost::headers)
  target_sources(pqqa PRIVATE $<TARGET_OBJECTS:pqqa_cuda>)
  target_sources(pqqa_tensors PRIVATE $<TARGET_OBJECTS:pqqa_cuda>)
  foreach(target pqqa_tensor_half pqqa pqqa_tensors)
    target_link_libraries(${target} PRIVATE c10_cuda)
  endforeach()
endif()
