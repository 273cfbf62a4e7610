#pragma once

#include <array>
#include <string>
#include <string_view>

#include "lib/core/bytes.h"

namespace rigmill {

/// Text in a field of fixed size. Whatever follows its NUL is kept too.
template <std::size_t Size>
struct FixedText {
    static constexpr std::size_t longest = Size - 1;

    std::array<char, Size> bytes{};

    static FixedText of(std::string_view text) {
        FixedText field;
        text.copy(field.bytes.data(), longest);
        return field;
    }
    std::string text() const { return std::string(until_nul({bytes.data(), Size})); }
};

}  // namespace rigmill
