#pragma once

#include <string>
#include <string_view>

#include "lib/core/diagnostic.h"

namespace rigmill::lint {

/// A line of source in UTF-8, in three parts. A long line is cut down to what is near the mark.
struct Excerpt {
    std::string before;
    std::string marked;
    std::string after;

    bool empty() const { return before.empty() && marked.empty() && after.empty(); }
};

/// `part` is a view into `line`.
Excerpt excerpt_of(std::string_view line, std::string_view part, int codepage);

/// A diagnostic whose text is UTF-8, with what lint shows beside it.
struct Finding {
    Diagnostic diagnostic;
    Excerpt excerpt;
    bool fixable = false;
};

}  // namespace rigmill::lint
