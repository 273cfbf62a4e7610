#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>

namespace rigmill {

/// `text` as a name that every format and game accepts: ASCII letters, digits and underscores,
/// not starting with a digit. Accented Latin letters lose their accents. Empty if nothing is left.
std::string to_identifier(std::string_view text);

/// Like to_identifier, but letters and digits of every script stay. `text` is UTF-8.
std::string to_word(std::string_view text);

/// Hands out names that differ from each other even without letter case.
class UniqueNames {
public:
    explicit UniqueNames(std::size_t longest = std::string::npos) : longest_(longest) {}

    /// `wanted` cut to the longest length in bytes, with "_2", "_3", ... if that is taken.
    std::string claim(std::string_view wanted);

private:
    std::size_t longest_;
    std::unordered_set<std::string> taken_;
    std::unordered_map<std::string, std::size_t> last_suffix_;
};

/// For naming a new node, clip or other part beside these.
template <class Parts>
UniqueNames names_taken_by(const Parts& parts) {
    UniqueNames names;
    for (const auto& part : parts) names.claim(part.name);
    return names;
}

}  // namespace rigmill
