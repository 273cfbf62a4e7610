#pragma once

#include "lib/core/text.h"

namespace rigmill {

/// What is left of a UTF-8 name in every format: its letters, in lower case, and its digits.
inline std::string name_key(std::string_view name) {
    std::string key = to_lower(name);
    std::erase_if(key, [](char c) { return is_ascii(c) && !is_letter(c) && !is_digit(c); });
    return key;
}

}  // namespace rigmill
