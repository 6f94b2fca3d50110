# What the half without LibTorch needs. These are imported targets, so their headers count as system
# headers and raise no warnings.

function(pqqa_require condition what debian_packages)
  if(NOT ${condition})
    message(FATAL_ERROR "pqqa cannot be built without ${what}. On Debian or Ubuntu, run:\n"
                        "  apt-get install ${debian_packages}\n")
  endif()
endfunction()

find_package(Threads REQUIRED)

# All that are missing are named at once.
set(libraries fmt hwy FastFloat ZLIB Boost nlohmann_json pugixml)
set(packages libfmt-dev libhwy-dev libfast-float-dev zlib1g-dev libboost-dev nlohmann-json3-dev
             libpugixml-dev)
set(missing_libraries "")
set(missing_packages "")
foreach(library package IN ZIP_LISTS libraries packages)
  find_package(${library} QUIET)
  if(NOT ${library}_FOUND)
    list(APPEND missing_libraries ${library})
    list(APPEND missing_packages ${package})
  endif()
endforeach()
list(JOIN missing_libraries ", " missing_libraries)
list(JOIN missing_packages " " missing_packages)
string(COMPARE EQUAL "${missing_packages}" "" has_all)
pqqa_require(has_all "${missing_libraries}" "${missing_packages}")

set(PQQA_WITH_CUDA 0)
set(PQQA_WITH_MPI 0)
if(PQQA_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
  if(MPI_FOUND)
    set(PQQA_WITH_MPI 1)
  endif()
endif()
