#pragma once

#include <span>
#include <string>
#include <string_view>

#include "lib/core/text.h"
#include "lib/scene/index.h"

namespace rigmill {

/// The first that is the name which a user typed, or no_index. Letter case counts only if it must.
inline Index position_of_name(std::span<const std::string> names, std::string_view name) {
    Index alike = no_index;
    for (Index i = 0; i < count_of(names); ++i) {
        if (names[i] == name) return i;
        if (alike == no_index && equals_ignoring_case(names[i], name)) alike = i;
    }
    return alike;
}

}  // namespace rigmill
