#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/core/encoding.h"
#include "lib/core/text.h"
#include "lib/scene/index.h"

namespace rigmill {

/// The names of nodes, clips or other parts, as a user would type them.
template <class Part>
std::vector<std::string> utf8_names(const std::vector<Part>& parts, int codepage) {
    std::vector<std::string> names;
    names.reserve(parts.size());
    for (const Part& part : parts) names.push_back(to_utf8(part.name, codepage));
    return names;
}

/// The position of a name that a user typed: the first exact match, or else the first that differs
/// only in letter case, or no_index.
inline Index position_of_name(std::span<const std::string> names, std::string_view name) {
    Index alike = no_index;
    for (Index i = 0; i < count_of(names); ++i) {
        if (names[i] == name) return i;
        if (alike == no_index && equals_ignoring_case(names[i], name)) alike = i;
    }
    return alike;
}

}  // namespace rigmill
