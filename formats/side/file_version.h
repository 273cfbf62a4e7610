#pragma once

#include <string>

#include <fmt/core.h>

#include "formats/syntax/json/value.h"

namespace rigmill {

/// Throws an Error unless the object's "version" is `expected`. `if_missing` is the message for an
/// object without that key.
inline void check_file_version(const json::Value& root, int expected, const char* if_missing) {
    const json::Value* version = root.find("version");
    if (!version)
        throw Error("missing-key", root.where(), if_missing,
                    fmt::format("add \"version\": {}", expected));
    if (version->number() != expected)
        throw version->mismatch(std::to_string(expected), "a later version needs a later rigmill");
}

}  // namespace rigmill
