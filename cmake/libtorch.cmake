# LibTorch, and what comes with it. Point CMAKE_PREFIX_PATH at another one to use that.

# Without a GPU to look at, LibTorch would ask for architectures that current nvcc has dropped.
if(NOT DEFINED TORCH_CUDA_ARCH_LIST AND NOT DEFINED ENV{TORCH_CUDA_ARCH_LIST})
  set(TORCH_CUDA_ARCH_LIST "7.5;8.0;9.0+PTX")
endif()

find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(Torch REQUIRED)

# LibTorch's targets name each other in generator expressions, and those are evaluated in the
# folder of whoever links pqqa. A parent project must therefore see them too.
get_directory_property(torch_targets IMPORTED_TARGETS)
list(FILTER torch_targets INCLUDE REGEX "^(torch|c10|caffe2)")
set_property(TARGET ${torch_targets} PROPERTY IMPORTED_GLOBAL TRUE)

# PyTorch's wheel brings its own OpenMP runtime, and a process can have only one.
if(EXISTS "${TORCH_INSTALL_PREFIX}/lib/libgomp.so.1")
  set_property(TARGET OpenMP::OpenMP_CXX PROPERTY
               INTERFACE_LINK_LIBRARIES "${TORCH_INSTALL_PREFIX}/lib/libgomp.so.1")
endif()

# A LibTorch with CUDA has looked for the toolkit, and has enabled the language.
if(PQQA_CUDA AND TARGET c10_cuda AND CMAKE_CUDA_COMPILER)
  set(PQQA_WITH_CUDA 1)
endif()
message(STATUS "pqqa: LibTorch ${Torch_VERSION}, MPI ${PQQA_WITH_MPI}, CUDA ${PQQA_WITH_CUDA}")
