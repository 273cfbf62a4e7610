#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lib/core/diagnostic.h"
#include "lib/scene/index.h"

// An MTL file as it stands.
namespace rigmill::obj {

struct MtlStatement {
    std::string keyword;  ///< Empty for a comment.
    std::string text;
    std::size_t line = 0;
    Index texture = no_index;  ///< For a map, once it is in a scene.
};

/// A `newmtl` statement and those after it.
struct MtlMaterial {
    std::string name;
    std::vector<MtlStatement> statements;
};

struct MtlLibrary {
    std::vector<MtlStatement> preamble;
    std::vector<MtlMaterial> materials;
};

MtlLibrary parse_library(std::string_view bytes);
std::string print_library(const MtlLibrary& library);

/// The text of a statement such as `map_Kd -s 2 2 old brick.png`, taken apart. It views that text.
struct MapText {
    struct Option {
        std::string_view name;
        std::vector<std::string_view> arguments;
    };

    std::vector<Option> options;
    std::string_view file;
};

bool is_map_keyword(std::string_view keyword);
MapText parse_map(std::string_view text);

/// With all options before the file, where every reader takes them.
std::string print_map(const MapText& map);

}  // namespace rigmill::obj
