#include "lib/anim/retarget/bone_name.h"

#include <algorithm>
#include <map>

#include "lib/core/text.h"

namespace rigmill::retarget {
namespace {

bool is_capital(char c) {
    return c != to_lower(c);
}

/// "LHipJoint2" has words that start at the H, the J and the 2.
bool starts_word(std::string_view name, std::size_t i) {
    if (is_digit(name[i]) != is_digit(name[i - 1])) return true;
    const bool small_follows =
        i + 1 < name.size() && is_letter(name[i + 1]) && !is_capital(name[i + 1]);
    return is_capital(name[i]) && (!is_capital(name[i - 1]) || small_follows);
}

}  // namespace

bool BoneName::says(std::string_view terms) const {
    for (const std::string_view term : split_words(terms))
        for (std::size_t i = 0; i < words.size(); ++i)
            if (words[i] == term || (i > 0 && words[i - 1] + words[i] == term)) return true;
    return false;
}

std::string BoneName::key() const {
    if (words.empty()) return "";
    return static_cast<char>('0' + static_cast<int>(side)) + join(words, "");
}

BoneName parse_bone_name(std::string_view name) {
    name.remove_prefix(name.find_last_of(":|") + 1);
    std::string spaced;
    for (std::size_t i = 0; i < name.size(); ++i) {
        if (i > 0 && starts_word(name, i)) spaced += ' ';
        const bool counts = is_letter(name[i]) || is_digit(name[i]) || !is_ascii(name[i]);
        spaced += counts ? to_lower(name[i]) : ' ';
    }
    BoneName parsed;
    for (std::string_view word : split_words(spaced)) {
        if (word == "l" || word.starts_with("left")) {
            parsed.side = Side::left;
            word.remove_prefix(word == "l" ? 1 : 4);
        } else if (word == "r" || word.starts_with("right")) {
            parsed.side = Side::right;
            word.remove_prefix(word == "r" ? 1 : 5);
        }
        if (!word.empty()) parsed.words.emplace_back(word);
    }
    return parsed;
}

void drop_shared_prefix(std::vector<BoneName>& names) {
    for (;;) {
        std::map<std::string, std::size_t> counts;
        std::size_t named = 0;
        for (const BoneName& name : names) {
            named += name.words.empty() ? 0 : 1;
            if (name.words.size() > 1) ++counts[name.words.front()];
        }
        const auto shared = std::ranges::find_if(counts, [&](const auto& entry) {
            return entry.second > 1 && 2 * entry.second > named;
        });
        if (shared == counts.end()) return;
        // Without their prefixes "Joint1" and "Bone1" would match, and they have nothing in common.
        const auto leaves_a_word = [&](const BoneName& name) {
            return name.words.size() > 1 && name.words.front() == shared->first &&
                   !is_digit(name.words.back().front());
        };
        if (std::ranges::none_of(names, leaves_a_word)) return;
        for (BoneName& name : names)
            if (name.words.size() > 1 && name.words.front() == shared->first)
                name.words.erase(name.words.begin());
    }
}

}  // namespace rigmill::retarget
