find_package(doctest REQUIRED)
find_package(Boost REQUIRED COMPONENTS iostreams)

cmake_path(GET PROJECT_SOURCE_DIR PARENT_PATH checkout_parent)
set(PQQA_DATA_DIR "${checkout_parent}/shared/data" CACHE PATH
    "Public benchmark instances; the tests that read them are skipped when it is missing")

pqqa_add_user_program(release-library release/library.cpp)
add_test(NAME release/library
         COMMAND release-library "${CMAKE_CURRENT_SOURCE_DIR}/release/checkpoints")
foreach(library pqqa core)
  add_executable(release-plain-${library} release/plain.cpp)
  pqqa_configure_target(release-plain-${library})
  target_link_libraries(release-plain-${library} PRIVATE pqqa::${library})
  add_test(NAME release/plain-${library} COMMAND release-plain-${library})
endforeach()

add_library(test_main OBJECT main.cpp)
pqqa_configure_target(test_main)
target_compile_options(test_main PRIVATE "$<$<CONFIG:Release>:-O0>")
target_link_libraries(test_main PUBLIC doctest::doctest fmt::fmt hwy::hwy Boost::iostreams)

file(GLOB_RECURSE plain_tests CONFIGURE_DEPENDS *_test.cpp)
file(GLOB_RECURSE tensor_tests CONFIGURE_DEPENDS *_torch_test.cpp)
list(REMOVE_ITEM plain_tests ${tensor_tests})

add_executable(pqqa-tests ${plain_tests})
pqqa_configure_target(pqqa-tests)
target_compile_options(pqqa-tests PRIVATE "$<$<CONFIG:Release>:-O0>")
target_compile_definitions(pqqa-tests PRIVATE "PQQA_DATA_DIR=\"${PQQA_DATA_DIR}\"")
target_link_libraries(pqqa-tests PRIVATE pqqa::core test_main)
add_dependencies(pqqa-tests pqqa_tensors)
pqqa_unite_folders(pqqa-tests ${plain_tests})
add_test(NAME library COMMAND pqqa-tests)

pqqa_add_user_program(pqqa-tensor-tests ${tensor_tests})
target_link_libraries(pqqa-tensor-tests PRIVATE test_main)
set_target_properties(pqqa-tensor-tests PROPERTIES UNITY_BUILD ${PQQA_UNITY} UNITY_BUILD_BATCH_SIZE 0)
add_test(NAME tensors COMMAND pqqa-tensor-tests --test-suite-exclude=team)
# The longest start first.
set_tests_properties(library tensors PROPERTIES COST 100)

if(PQQA_WITH_MPI)
  # On this machine alone, over shared memory and loopback.
  set(mpirun "${MPIEXEC_EXECUTABLE}" --allow-run-as-root --oversubscribe --bind-to none
             --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo)
  add_test(NAME team COMMAND ${mpirun} -n 2 $<TARGET_FILE:pqqa-tensor-tests> --test-suite=team)
  add_executable(leave-team core/leave_team.cpp)
  pqqa_configure_target(leave-team)
  target_link_libraries(leave-team PRIVATE pqqa::core MPI::MPI_CXX)
  foreach(owner pqqas-mpi own-mpi)
    add_test(NAME team/leave-${owner} COMMAND ${mpirun} -n 3 $<TARGET_FILE:leave-team> ${owner})
  endforeach()
  set_tests_properties(team PROPERTIES PROCESSORS 2)
endif()

if(PQQA_BUILD_APPS)
  find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
  list(JOIN mpirun " " mpirun)
  file(GLOB app_tests CONFIGURE_DEPENDS apps/test_*.py)
  foreach(script ${app_tests})
    cmake_path(GET script STEM module)
    string(REPLACE "test_" "apps/" name ${module})
    add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${module}
             WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/apps")
    set_tests_properties(${name} PROPERTIES ENVIRONMENT
      "PQQA_BIN_DIR=$<TARGET_FILE_DIR:pqqa-mis>;PQQA_DATA_DIR=${PQQA_DATA_DIR};PQQA_MPIRUN=${mpirun}")
  endforeach()

  add_test(NAME bench COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/bench/run" "${Python3_EXECUTABLE}"
                              "${PROJECT_BINARY_DIR}/test-venv")
  set_tests_properties(bench PROPERTIES SKIP_RETURN_CODE 77)

  if(PQQA_BUILD_PYTHON)
    # An interpreter cannot load an extension that was built with the sanitizers.
    get_directory_property(interpreter DIRECTORY ../apps/python DEFINITION Python_EXECUTABLE)
    add_test(NAME python COMMAND "${interpreter}" -B -m pytest -q
             WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
    set_tests_properties(python PROPERTIES COST 50 DISABLED ${PQQA_SANITIZE} ENVIRONMENT
      "PYTHONPATH=${PROJECT_BINARY_DIR}/python;PQQA_BIN_DIR=$<TARGET_FILE_DIR:pqqa-mis>")
  endif()

  # A .deb can only depend on a LibTorch that is itself a package.
  if(PQQA_INSTALL AND NOT PQQA_SANITIZE AND TORCH_INSTALL_PREFIX STREQUAL /usr)
    add_test(NAME package COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/package/run" "${PROJECT_BINARY_DIR}")
    set_tests_properties(package PROPERTIES COST 200)
  endif()
endif()

# Open MPI leaks from plug-ins that it has unloaded by then, which no suppression can name.
if(PQQA_SANITIZE)
  get_directory_property(mpi_tests TESTS)
  list(FILTER mpi_tests INCLUDE REGEX "^(team|apps/mpi)")
  set_property(TEST ${mpi_tests} APPEND PROPERTY ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)
endif()
