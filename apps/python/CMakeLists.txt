# The extension pqqa._native: the half without LibTorch, with a back end on Python's own torch.

find_package(Python 3.10 COMPONENTS Interpreter Development.Module)
pqqa_require(Python_FOUND "Python's headers" python3-dev)
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind CONFIG)
if(NOT nanobind_FOUND)
  message(FATAL_ERROR "pqqa needs nanobind: ${Python_EXECUTABLE} -m pip install nanobind")
endif()

file(GLOB native_sources CONFIGURE_DEPENDS native/*.cpp)
nanobind_add_module(pqqa_python NB_SUPPRESS_WARNINGS PROTECT_STACK ${native_sources}
                    "${PROJECT_SOURCE_DIR}/problems/loader/forward.cpp")
pqqa_configure_target(pqqa_python)
pqqa_unite_folders(pqqa_python ${native_sources})
target_compile_definitions(pqqa_python PRIVATE "PQQA_VERSION=\"${PROJECT_VERSION}\"")
target_link_libraries(pqqa_python PRIVATE pqqa_plain_half pqqa_reports fmt::fmt Boost::headers)

# With nothing else exported, no name can meet its namesake in torch or in another pqqa.
set(exports "${CMAKE_CURRENT_BINARY_DIR}/exports.map")
file(CONFIGURE OUTPUT "${exports}" CONTENT "{ global: PyInit__native; local: *; };\n")
target_link_options(pqqa_python PRIVATE "LINKER:--version-script=${exports}")

set(package "${PROJECT_BINARY_DIR}/python/pqqa")
set_target_properties(pqqa_python PROPERTIES
  OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY "${package}" INSTALL_RPATH_USE_LINK_PATH ON)
if(SKBUILD)
  install(TARGETS pqqa_python LIBRARY DESTINATION pqqa)
  return()
endif()

# Links make the build tree's python/ a folder to import from.
file(MAKE_DIRECTORY "${package}")
file(GLOB entries CONFIGURE_DEPENDS pqqa/*.py pqqa/*.pyi pqqa/py.typed pqqa/_torch)
foreach(entry ${entries})
  cmake_path(GET entry FILENAME name)
  file(CREATE_LINK "${entry}" "${package}/${name}" SYMBOLIC)
endforeach()
