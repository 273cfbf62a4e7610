#pragma once

#include <string_view>
#include <vector>

#include "lib/core/diagnostic.h"

namespace rigmill::x {

/// Turns offsets into places for messages. Parsers count no lines: that is put off until a message
/// needs one.
class Locator {
public:
    /// For binary data.
    Locator() = default;
    explicit Locator(std::string_view text) : text_(text) {}

    Location operator()(std::size_t offset) const;

private:
    std::string_view text_;
    mutable std::vector<std::size_t> line_starts_{0};
    mutable std::size_t counted_ = 0;
};

}  // namespace rigmill::x
