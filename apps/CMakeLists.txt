find_package(Boost REQUIRED COMPONENTS program_options)
find_package(nlohmann_json REQUIRED)

file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS cli/*.cpp)
list(REMOVE_ITEM cli_sources ${report_sources})
add_library(pqqa_cli STATIC ${cli_sources} $<TARGET_OBJECTS:pqqa_reports>)
pqqa_configure_target(pqqa_cli)
pqqa_unite_folders(pqqa_cli ${cli_sources})
target_compile_definitions(pqqa_cli PRIVATE "PQQA_VERSION=\"${PROJECT_VERSION}\"")
target_link_libraries(pqqa_cli
  PUBLIC pqqa::core fmt::fmt
  PRIVATE Boost::program_options)

function(pqqa_add_program name source library)
  add_executable(${name} ${source})
  pqqa_configure_target(${name})
  target_link_libraries(${name} PRIVATE ${library})
endfunction()

file(RELATIVE_PATH bin_to_lib "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
foreach(problem mis clique maxcut partition coloring qubo maxsat knapsack tsp qap model)
  pqqa_add_program(pqqa-${problem} ${problem}.cpp pqqa_cli)
  if(PQQA_INSTALL)
    set_target_properties(pqqa-${problem} PROPERTIES
      INSTALL_RPATH "$ORIGIN/${bin_to_lib}" INSTALL_RPATH_USE_LINK_PATH ON)
    install(TARGETS pqqa-${problem})
  endif()
endforeach()

if(PQQA_BUILD_TESTS)
  pqqa_add_program(bench-load bench/load.cpp pqqa_cli)
  pqqa_add_program(bench-regimes bench/regimes.cpp "pqqa::core;fmt::fmt")
  pqqa_add_program(bench-lambda bench/lambda.cpp "pqqa::pqqa;fmt::fmt")
  add_library(bench_annealers OBJECT bench/kinds/annealers.cpp)
  pqqa_configure_target(bench_annealers)
  target_link_libraries(bench_annealers PRIVATE pqqa::core)
  pqqa_add_user_program(bench-kinds bench/kinds/lambdas.cpp)
  target_link_libraries(bench-kinds PRIVATE bench_annealers nlohmann_json::nlohmann_json)

  foreach(name lambda roster schedule subclass portfolio mixed_fit callback annealer)
    pqqa_add_user_program(example-${name} examples/${name}.cpp)
    add_test(NAME examples/${name} COMMAND example-${name})
  endforeach()
endif()
