# Joins the files of the report's page into one text, and compiles that into the commands.
function(rigmill_embed_report_page)
    set(folder ${PROJECT_SOURCE_DIR}/cli/jobs/report)
    foreach(kind html css js)
        file(READ ${folder}/page.${kind} ${kind})
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/page.${kind})
    endforeach()
    string(REPLACE [[<link rel="stylesheet" href="page.css">]] "<style>\n${css}</style>" html "${html}")
    string(REPLACE [[<script src="page.js">]] "<script>\n${js}" html "${html}")
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/report_page.cpp @ONLY CONTENT [[
#include <string_view>
namespace rigmill::cli {
std::string_view report_page() { return R"page(@html@)page"; }
}  // namespace rigmill::cli
]])
    target_sources(rigmill_commands PRIVATE ${PROJECT_BINARY_DIR}/report_page.cpp)
endfunction()

rigmill_embed_report_page()
