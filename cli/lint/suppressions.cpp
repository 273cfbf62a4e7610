#include "cli/lint/suppressions.h"

#include "lib/core/text.h"

namespace rigmill::lint {

std::optional<Suppression> parse_suppression(std::string_view line) {
    const std::size_t marker = line.find(suppression_marker);
    if (marker == std::string_view::npos) return std::nullopt;
    line.remove_prefix(marker + suppression_marker.size());
    const std::vector<std::string_view> words = split_words(line.substr(0, line.find(" --")));
    if (words.empty() || (words[0] != "ignore" && words[0] != "ignore-file")) return std::nullopt;

    Suppression suppression{words[0] == "ignore-file"};
    for (std::string_view word : std::span(words).subspan(1)) {
        while (!word.empty()) {
            const std::string_view rule = word.substr(0, word.find(','));
            if (!rule.empty()) suppression.rules.push_back(rule);
            word.remove_prefix(std::min(word.size(), rule.size() + 1));
        }
    }
    return suppression;
}

}  // namespace rigmill::lint
