#include "formats/side/bone_map.h"

#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill::retarget {

std::vector<MappedName> read_bone_map(std::string_view bytes, const std::string& file,
                                      int codepage) {
    const auto name_in = [&](std::string_view text) {
        text = trim(text);
        const bool is_quoted = text.size() >= 2 && text.front() == '"' && text.back() == '"';
        return to_utf8(is_quoted ? text.substr(1, text.size() - 2) : text, codepage);
    };
    std::string storage;
    std::vector<MappedName> map;
    Location where{.file = file};
    for (std::string_view line : split_lines(plain_text(bytes, storage))) {
        ++where.line;
        line = trim(line);
        if (line.empty() || line.starts_with('#') || line.starts_with(';') ||
            line.starts_with("//"))
            continue;
        const std::size_t sign = line.find('=');
        if (sign == std::string_view::npos || name_in(line.substr(0, sign)).empty())
            throw Error("bad-map", where, "expected SOURCE = TARGET",
                        "for example: mixamorig:Hips = Bip01_Pelvis");
        map.push_back({name_in(line.substr(0, sign)), name_in(line.substr(sign + 1)), where});
    }
    return map;
}

}  // namespace rigmill::retarget
