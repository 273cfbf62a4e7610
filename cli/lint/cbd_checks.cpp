#include <algorithm>
#include <array>
#include <unordered_map>

#include <fmt/core.h>

#include "cli/lint/act_checks.h"
#include "cli/lint/keys.h"
#include "cli/lint/values.h"
#include "formats/side/act/write.h"
#include "lib/core/folders.h"
#include "lib/core/text.h"

namespace rigmill::lint {
namespace {

constexpr std::array callback_patterns{act::key::ticks,       act::key::action,
                                       act::key::play_mode,   act::key::sample_count,
                                       act::key::sample_file, act::key::callback_count};

/// The rules for the section of one animation set.
class CallbacksCheck {
public:
    CallbacksCheck(IniReport& report, const Block& block, std::optional<double> last_tick)
        : report_(report), keys_(report, block, callback_patterns), last_tick_(last_tick) {}

    void run() {
        const Slot slot{act::key::callback_count};
        const std::optional<Spot> value = keys_.take(slot);
        const std::optional<Index> count =
            value ? check_count(report_, *value, "bad-number", "has no callbacks for this set") : 0;
        for (const Index item :
             keys_.items({slot, "Callback[#]", "callback-count", "the game skips it"}, count))
            check_callback(item);
        keys_.finish();
    }

private:
    void check_callback(Index i) {
        if (const auto value = keys_.take({act::key::ticks, i})) check_ticks(*value);
        if (!is_sound(i)) return keys_.allow_prefix(act::spell(act::key::callback, i));
        if (const auto value = keys_.take({act::key::play_mode, i}))
            check_word(report_, *value, act::play_modes);
        for (const Index sample : keys_.items({{act::key::sample_count, i},
                                               "Sample[#]",
                                               "callback-count",
                                               "the game plays nothing for it"},
                                              check_sample_count(i)))
            check_sample({act::key::sample_file, i, sample});
    }

    void check_ticks(Spot value) {
        const std::optional<double> tick = check_real(report_, value);
        if (!tick || !last_tick_) return;
        if (*tick >= 0 && static_cast<float>(*tick) <= static_cast<float>(*last_tick_)) return;
        report_.add(
            "callback-out-of-range", value,
            fmt::format("the set runs from tick 0 to {}, so {}", act::real_text(*last_tick_),
                        *tick < 0 ? "it never reaches this callback"
                                  : "this callback makes it longer, holding its last pose"),
            "Ticks counts the set's own ticks; split and retime move them with --cbd");
    }

    /// False for an action of the game's own, whose keys only that game knows.
    bool is_sound(Index i) {
        const Slot slot{act::key::action, i};
        const std::optional<Spot> value = keys_.take(slot);
        const Text text = value ? check_text(report_, *value) : Text{.spot = keys_.first_key_of(i)};
        if (equals_ignoring_case(text.value, action::play_sound)) return true;

        const std::array known{std::string(action::play_sound)};
        if (text.value.empty()) {
            if (!text.is_reported)
                report_.add(
                    "dropped-callback", text.spot,
                    fmt::format("there is no {}, so the game skips the callback", slot.spelt()));
            return false;
        }
        if (!nearest_match(text.value, known)) return false;
        std::vector<ini::Edit> fix;
        if (letters_of(text.value) == letters_of(known[0]) &&
            std::ranges::none_of(text.value, is_digit))
            fix = {{text.spot.part, known[0]}};
        report_.add("dropped-callback", text.spot,
                    fmt::format("the stock game skips a callback whose action is '{}'", text.value),
                    fmt::format("did you mean '{}'?", known[0]), std::move(fix));
        return true;
    }

    std::optional<Index> check_sample_count(Index i) {
        const Slot slot{act::key::sample_count, i};
        const std::optional<Spot> value = keys_.take(slot);
        const std::optional<Index> count =
            value ? check_count(report_, *value, "bad-number", "drops the callback") : 0;
        if (count != 0u) return count;
        report_.add("dropped-callback", value.value_or(keys_.first_key_of(i)),
                    fmt::format("{} is {}, so the game drops the callback", slot.spelt(),
                                value ? "0" : "missing"));
        return std::nullopt;
    }

    void check_sample(const Slot& slot) {
        const Text file = check_text(report_, *keys_.take(slot), act::longest_file_name);
        const Path& root = report_.options().root;
        if (file.is_reported) return;
        if (file.value.empty())
            report_.add("missing-file", file.spot,
                        fmt::format("{} is empty, so the game plays nothing", slot.spelt()));
        else if (!root.empty() && !find_ignoring_case(root, file.value))
            report_.add("missing-file", file.spot,
                        fmt::format("there is no '{}' in {}, so the game plays nothing", file.value,
                                    path_to_utf8(root)),
                        near_file(root, file.value));
    }

    static std::string near_file(const Path& root, const std::string& written) {
        const std::string_view name = base_name(written);
        std::string folder = written.substr(0, written.size() - name.size());
        std::ranges::replace(folder, '\\', '/');
        const std::vector<std::string> names =
            FolderListings().names_matching(root / path_from_utf8("./" + folder), "*");
        return spelling_hint(name, names);
    }

    IniReport& report_;
    Keys keys_;
    std::optional<double> last_tick_;
};

/// The last tick of the block's set, if that is known.
std::optional<double> check_set_heading(IniReport& report, const Block& block,
                                        const KnownSets* sets) {
    const std::string name = report.document().decode(block.name);
    if (block.is_unclosed())
        report.add("unread-section", block.spot(),
                   fmt::format("the game finds no [{}], because the ']' is missing", name));
    if (sets == nullptr) return std::nullopt;
    const Index set = sets->find_ignoring_case(name);
    if (set != no_index) return sets->last_tick_of(set);
    if (sets->needs_splitting())
        report.add_unsplit_model(block.spot(), sets->file());
    else
        report.add("unknown-set", block.spot(),
                   fmt::format("no animation set named '{}', so these callbacks never fire", name),
                   sets->suggestion_for(name));
    return std::nullopt;
}

}  // namespace

void check_cbd(IniReport& report, const KnownSets* sets) {
    const std::vector<Block> blocks = blocks_of(report);
    const bool has_strays =
        std::ranges::count(blocks.front().lines, ini::Line::Kind::stray, &ini::Line::kind) > 0;
    if (blocks.size() == 1 && has_strays)
        return report.add("wrong-content", {}, "this is no callback file: it has no sections");
    check_encoding(report);
    Keys(report, blocks.front(), callback_patterns).finish();

    std::unordered_map<std::string, const Block*> by_name;
    for (const Block& block : std::span(blocks).subspan(1)) {
        const auto [first, is_new] = by_name.emplace(to_lower(block.name), &block);
        if (is_new)
            CallbacksCheck(report, block, check_set_heading(report, block, sets)).run();
        else
            report_repeated_block(report, block, *first->second);
    }
}

}  // namespace rigmill::lint
