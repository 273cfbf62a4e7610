#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rigmill::retarget {

enum class Side { none, left, right };

/// A node's name taken apart: "mixamorig:LeftForeArm" is on the left, with "fore" and "arm".
struct BoneName {
    Side side = Side::none;
    std::vector<std::string> words;  ///< In lower case. A run of digits is a word.

    /// Whether one of the space-separated `terms` is a word, or two neighbouring words joined.
    bool says(std::string_view terms) const;

    /// Equal for names that differ only in spelling, such as "L_Hand" and "handLeft".
    std::string key() const;
};

BoneName parse_bone_name(std::string_view name);

/// Drops the leading words that most of the names share, such as "Bip01" or "Armature".
void drop_shared_prefix(std::vector<BoneName>& names);

}  // namespace rigmill::retarget
