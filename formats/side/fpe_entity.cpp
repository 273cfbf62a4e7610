#include "formats/side/fpe_entity.h"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill::fpe {
namespace {

/// What a character does in a slot. Empty for one that has no known use.
std::string character_slot_name(int slot) {
    constexpr int with_weapon = 50;
    constexpr int climb = 57;
    constexpr std::pair<int, std::string_view> names[] = {{0, "spawn"},
                                                          {1, "idle"},
                                                          {2, "walk"},
                                                          {3, "strafe_left"},
                                                          {4, "strafe_right"},
                                                          {5, "run"},
                                                          {6, "throw"},
                                                          {11, "fall_back"},
                                                          {12, "fall_back_wall"},
                                                          {13, "get_up_back"},
                                                          {14, "fall_forward"},
                                                          {15, "fall_forward_wall"},
                                                          {16, "get_up_forward"},
                                                          {17, "hit_left"},
                                                          {18, "hit_left_wall"},
                                                          {20, "hit_right"},
                                                          {21, "hit_right_wall"},
                                                          {31, "crouch"},
                                                          {32, "crouch_walk"},
                                                          {36, "crouch_throw"},
                                                          {40, "float"},
                                                          {41, "float_forward"}};
    if (slot == climb) return "climb";
    for (const auto& [number, name] : names) {
        if (slot == number) return std::string(name);
        if (slot != number + with_weapon) continue;
        const std::size_t thrown = name.find("throw");
        return fmt::format("weapon_{}{}", name.substr(0, thrown),
                           thrown == std::string_view::npos ? "" : "reload");
    }
    return {};
}

class EntityParser {
public:
    explicit EntityParser(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

    void read_line(std::string_view line, std::size_t number) {
        const std::string_view text = line.substr(0, line.find(';'));
        const std::size_t equals = text.find('=');
        if (equals == std::string_view::npos) return;
        key_ = to_lower(trim(text.substr(0, equals)));
        value_ = trim(text.substr(equals + 1));
        if (value_.empty()) return;
        where_ = at_line(number, static_cast<std::size_t>(value_.data() - line.data()) + 1);

        if (key_ == "model") {
            entity_.model = value_;
            entity_.model_where = where_;
        }
        if (key_ == "textured" || key_ == "basecolormap") entity_.texture = value_;
        if (key_ == "effect")
            entity_.has_bump_effect = to_lower(value_).find("bump") != std::string::npos;
        if (key_ == "ischaracter") is_character_ = value_ != "0";
        if (key_ == "scale") read_scale();
        if (key_ == "transparency") read_transparency();
        if (key_.starts_with("anim")) read_range(std::string_view(key_).substr(4));
    }

    Entity finish() {
        if (entity_.model.empty())
            throw Error("bad-setting", {}, "the entity names no model",
                        "it needs a line such as 'model = crate.x'");
        for (auto& [slot, range] : slots_) {
            if (is_character_) range.name = character_slot_name(slot);
            if (range.name.empty()) range.name = fmt::format("anim{}", slot);
            entity_.ranges.push_back(std::move(range));
        }
        return std::move(entity_);
    }

private:
    void read_scale() {
        const double percent = parse_number(value_).value_or(-1);
        if (percent == 0) return;  // The editor writes this for an entity that it has not scaled.
        if (percent < 1e-3 || percent > 1e7) return pass_over("a percentage");
        entity_.scale = static_cast<float>(percent / 100);
    }

    void read_transparency() {
        using enum Material::Alpha;
        const double mode = parse_number(value_).value_or(-1);
        // 6 also blends, but only what is at least 81% opaque, so a cut-out comes nearest.
        const bool cuts_high = mode == 4 || mode == 6;
        entity_.alpha_cutoff = cuts_high ? 207 / 255.0f : 0.5f;
        entity_.alpha = mode == 0                ? opaque
                        : mode == 1 || cuts_high ? cut_out
                        : mode == 2 || mode == 3 ? blend
                                                 : automatic;
        if (entity_.alpha == automatic) pass_over("0 to 4, or 6");
    }

    void read_range(std::string_view slot) {
        if (slot.empty() || slot.size() > 3 || !std::ranges::all_of(slot, is_digit)) return;
        const std::size_t comma = value_.find(',');
        const std::optional<double> first = parse_number(trim(value_.substr(0, comma)));
        const std::optional<double> last = parse_number(trim(value_.substr(comma + 1)));
        if (!first || !last || *first < 0 || *last < 0)
            return pass_over("a first and a last frame");
        const int number = std::stoi(std::string(slot));
        slots_[number] = {
            .first = *first, .last = *last, .unit = RangeUnit::ticks, .where = where_};
        if (*first == 0 && *last == 0) slots_.erase(number);  // It marks a slot as unused.
    }

    void pass_over(const char* needed) {
        diagnostics_.warn("bad-setting", where_,
                          fmt::format("{} needs {}, not '{}'; it is passed over", key_, needed,
                                      printable(value_)));
    }

    Diagnostics& diagnostics_;
    Entity entity_;
    bool is_character_ = false;
    std::map<int, Range> slots_;

    // The line in hand.
    std::string key_;
    std::string_view value_;
    Location where_;
};

}  // namespace

Entity parse_entity(std::string_view file, Diagnostics& diagnostics) {
    std::string storage;
    EntityParser parser(diagnostics);
    std::size_t number = 0;
    for (const std::string_view line : split_lines(plain_text(file, storage)))
        parser.read_line(line, ++number);
    return parser.finish();
}

}  // namespace rigmill::fpe
