#include "formats/side/act/vocabulary.h"

#include <utility>

#include "lib/core/text.h"

namespace rigmill::act {

std::string spell(std::string_view pattern, Index first, Index second) {
    std::string text;
    for (std::size_t mark = 0; (mark = pattern.find('#')) != std::string_view::npos;) {
        text.append(pattern.substr(0, mark)).append(std::to_string(std::exchange(first, second)));
        pattern.remove_prefix(mark + 1);
    }
    return text.append(pattern);
}

std::optional<std::size_t> find_word(Words words, std::string_view word) {
    for (std::size_t i = 0; i < words.size(); ++i)
        if (equals_ignoring_case(words[i], word)) return i;
    return std::nullopt;
}

}  // namespace rigmill::act
