#include "cli/frame/flag_values.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "formats/side/simulation/fields.h"
#include "lib/core/diagnostic.h"
#include "lib/core/text.h"

namespace rigmill::cli {

std::vector<std::string> list_items(std::string text) {
    std::ranges::replace(text, ',', ' ');
    const std::vector<std::string_view> words = split_words(text);
    return {words.begin(), words.end()};
}

std::optional<std::array<double, 2>> number_pair(std::string_view text, char separator) {
    const std::size_t middle = text.find(separator);
    if (middle == std::string_view::npos) return std::nullopt;
    const auto first = parse_number(trim(text.substr(0, middle)));
    const auto second = parse_number(trim(text.substr(middle + 1)));
    if (!first || !second) return std::nullopt;
    return std::array{*first, *second};
}

double number_within(std::string_view flag, const std::string& text, double least, double most) {
    const std::optional<double> number = parse_number(text);
    if (number && *number >= least && *number <= most) return *number;
    throw usage_error(
        fmt::format("{} needs a number from {:g} to {:g}, not '{}'", flag, least, most, text));
}

std::vector<double> parse_numbers(std::string_view flag, std::string_view form,
                                  std::string_view text) {
    std::vector<double> numbers;
    bool all_fit = std::ranges::count(text, ',') == std::ranges::count(form, ',');
    for (std::size_t start = 0; all_fit && start <= text.size();) {
        const std::size_t end = std::min(text.find(',', start), text.size());
        numbers.push_back(parse_number(trim(text.substr(start, end - start))).value_or(HUGE_VAL));
        all_fit = std::abs(numbers.back()) <= simulation::largest_number;
        start = end + 1;
    }
    if (all_fit) return numbers;
    throw usage_error(fmt::format("{} needs {}, each a number of at most {:g}, not '{}'", flag,
                                  form, simulation::largest_number, text));
}

Vec3 parse_vector(std::string_view flag, std::string_view text) {
    const std::vector<double> n = parse_numbers(flag, "X,Y,Z", text);
    return glm::dvec3(n[0], n[1], n[2]);
}

}  // namespace rigmill::cli
