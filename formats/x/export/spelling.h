#pragma once

#include <string>
#include <string_view>

#include "formats/common/format.h"

namespace rigmill::x {

/// How one output spells the names of its objects. Strict parsers refuse text that has a name
/// outside ASCII, so such names are written only in binary, or where the source has some already.
class NameSpelling {
public:
    explicit NameSpelling(const WriteJob& job);

    /// The bytes for a name of the scene, or `fallback` if nothing of it is legal.
    std::string spell(const std::string& name, std::string_view fallback) const;

    /// Whether a binary file would keep more of the name.
    bool loses_script(std::string_view name) const;

private:
    int codepage_;
    bool holds_any_script_ = false;
    bool is_in_codepage_ =
        false;  ///< The source's names are not UTF-8, so new ones are not either.
};

}  // namespace rigmill::x
