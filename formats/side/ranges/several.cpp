#include <algorithm>

#include "formats/side/ranges/line.h"
#include "formats/side/ranges/words.h"
#include "lib/core/text.h"

// Cuts a line that holds several ranges into one piece for each.
namespace rigmill::ranges {
namespace {

struct Ends {
    Number first;
    Number last;
};

/// Whether the words before a pair of numbers make it part of a remark on the range before.
bool starts_a_remark(std::string_view words, bool names_lead) {
    const std::size_t bracket = words.rfind('(');
    const bool is_open = bracket != std::string_view::npos && bracket + 1 > words.rfind(')') + 1;
    if (is_open && (!names_lead || has_letters(words.substr(bracket)))) return true;
    const std::string_view last_words = words.substr(words.find_last_of(",;|") + 1);
    return words.find("//") != std::string_view::npos ||
           words.find(" #") != std::string_view::npos || split_words(last_words).size() > 5 ||
           has_one_of(last_words, "see was were like same as or not at of between use");
}

std::vector<Ends> pairs_on(std::string_view line, const std::vector<Number>& numbers,
                           NumberPair first, bool names_lead) {
    const auto is_comma = [](Joint joint) {
        return joint == Joint::cells || joint == Joint::comma;
    };
    std::vector<Ends> pairs{{numbers[first.at], numbers[first.at + 1]}};
    for (std::size_t i = first.at + 2; i + 1 < numbers.size(); ++i) {
        const Joint joint = joint_between(line, numbers[i], numbers[i + 1]);
        if (joint != first.joint && !(is_comma(joint) && is_comma(first.joint))) continue;
        const Ends& previous = pairs.back();
        const std::string_view words = text_between(line, previous.last, numbers[i]);
        const bool is_parted = names_lead && words.find_first_of(",;|:") != std::string_view::npos;
        const bool lies_within =
            numbers[i].value >= previous.first.value && numbers[i + 1].value <= previous.last.value;
        if (starts_a_remark(words, names_lead) || (lies_within && !is_parted)) break;
        if (!has_letters(words) && joint != Joint::dash) break;
        pairs.push_back({numbers[i], numbers[i + 1]});
        ++i;
    }
    return pairs;
}

/// How much of the words between two ranges belongs to the first, where names lead.
std::size_t end_of_qualifiers(std::string_view words) {
    const auto last_letter = std::find_if(words.rbegin(), words.rend(), is_name_letter);
    const auto name_end = static_cast<std::size_t>(words.rend() - last_letter);
    const std::size_t separator = words.substr(0, name_end).find_last_of(",;|");
    std::size_t end = separator == std::string_view::npos ? 0 : separator + 1;
    for (const std::string_view word : split_words(words.substr(end))) {
        const auto word_end = static_cast<std::size_t>(word.data() - words.data()) + word.size();
        const bool qualifies =
            !has_letters(word) ||
            is_one_of(word, "s sec seconds ms ticks frames loop noloop and then");
        if (!qualifies || word_end >= name_end) break;
        end = word_end;
    }
    return end;
}

}  // namespace

std::vector<Range> ranges_on_line(std::string_view line) {
    const std::optional<Range> whole = range_on_line(line);
    std::vector<Range> alone;
    if (whole) alone.push_back(*whole);
    const std::vector<Number> numbers = numbers_in(line);
    if (numbers.size() < 4 || has_one_of(line, "extractanimseq")) return alone;
    const NumberPair first = likeliest_pair(line, numbers);
    if (first.joint == Joint::none) return alone;

    const std::string_view opening = without_punctuation(line.substr(0, numbers[first.at].start));
    const bool names_lead = has_letters(opening) && !is_one_of(opening, "frame frames");
    const std::vector<Ends> pairs = pairs_on(line, numbers, first, names_lead);
    if (pairs.size() == 1 ||
        (!whole && has_letters(line.substr(pairs.back().last.end)) == names_lead))
        return alone;

    // In "Hero: idle 0-30, walk 31-60" the first word is a title.
    const std::size_t colon = opening.find(": ");
    const bool has_title = names_lead && colon != std::string_view::npos &&
                           has_letters(opening.substr(colon)) &&
                           !has_one_of(opening.substr(colon), "frame frames from");
    std::size_t start = has_title ? line.find(": ") + 1 : 0;
    std::vector<Range> ranges;
    for (std::size_t i = 0; i < pairs.size(); ++i) {
        std::size_t end = line.size();
        if (i + 1 < pairs.size()) {
            const std::string_view words = text_between(line, pairs[i].last, pairs[i + 1].first);
            end = pairs[i].last.end + (names_lead ? end_of_qualifiers(words) : words.size());
        }
        std::optional<Range> range = range_on_line(trim(line.substr(start, end - start)));
        if (!whole && (!range || split_words(range->name).size() > 2)) return {};
        if (range) ranges.push_back(std::move(*range));
        start = end;
    }
    return ranges;
}

}  // namespace rigmill::ranges
