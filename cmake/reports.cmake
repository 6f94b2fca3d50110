# The command line's summary, JSON and page, which the Python package shows too.

file(GLOB report_sources CONFIGURE_DEPENDS apps/cli/report_*.cpp apps/cli/text.cpp apps/cli/page/*.cpp)
add_library(pqqa_reports OBJECT ${report_sources})
pqqa_configure_library(pqqa_reports)
pqqa_unite_folders(pqqa_reports ${report_sources})
target_link_libraries(pqqa_reports PRIVATE nlohmann_json::nlohmann_json)
