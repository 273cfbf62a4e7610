#include <array>
#include <unordered_map>

#include <fmt/core.h>

#include "cli/lint/act_checks.h"
#include "cli/lint/keys.h"
#include "cli/lint/values.h"
#include "formats/syntax/ini/profile.h"
#include "lib/core/text.h"

namespace rigmill::lint {
namespace {

namespace key = act::key;
using action::BlendMode;
using action::Definition;
using action::TimeMode;

constexpr std::array action_patterns{
    key::set_name,   key::group_name, key::weight,     key::speed, key::blend_mode,
    key::mix_length, key::time_mode,  key::time_group, key::name,  key::definition_count};

class ActionCheck {
public:
    ActionCheck(IniReport& report, const Block& block, const KnownSets* sets)
        : report_(report), block_(block), sets_(sets), keys_(report, block, action_patterns) {}

    CheckedAction run() {
        check_name();
        const std::optional<Index> count = check_definition_count();
        const std::vector<Index> items = keys_.items({{key::definition_count},
                                                      "Definition[#]",
                                                      "definition-count",
                                                      "the game plays an empty definition"},
                                                     count);
        if (keys_.item_count() != count || items.size() != count) result_.is_whole = false;
        for (const Index item : items) check_definition(item);
        keys_.finish();
        return std::move(result_);
    }

private:
    /// A name that must be there.
    Text required_name(const Slot& slot, Spot absent, std::string_view consequence) {
        const std::optional<Spot> value = keys_.take(slot, "missing-name");
        Text text = value ? check_text(report_, *value) : Text{.spot = absent};
        if (text.value.empty() && !text.is_reported)
            report_.add("missing-name", text.spot,
                        fmt::format("{} is {}, so {}", slot.spelt(), value ? "empty" : "missing",
                                    consequence));
        return text;
    }

    void check_name() {
        const Text name =
            required_name({key::name}, block_.spot(), "the game cannot ask for this action");
        result_.action.name = name.value;
        result_.name = name.spot;
        result_.label = name.value.empty() ? '[' + report_.document().decode(block_.name) + ']'
                                           : '\'' + name.value + '\'';
    }

    std::optional<Index> check_definition_count() {
        const std::optional<Spot> value = keys_.take({key::definition_count}, "definition-count");
        const std::optional<Index> count =
            value ? check_count(report_, *value, "definition-count", "fails to load the file") : 0;
        if (count != 0u) return count;
        report_.add("definition-count", value.value_or(block_.spot()),
                    fmt::format("DefinitionCount is {}, so the game stops here and fails to load "
                                "the file",
                                value ? "0" : "missing"),
                    keys_.item_count() == 0
                        ? ""
                        : "the action has " + counted(keys_.item_count(), "definition"));
        return std::nullopt;
    }

    void check_definition(Index i) {
        const Text set =
            required_name({key::set_name, i}, keys_.first_key_of(i), "the game has no set to play");
        if (sets_ != nullptr && !set.value.empty()) check_set(set);
        Definition definition{set.value};
        CheckedAction::Spots spots{keys_.first_key_of(i)};
        if (const auto value = keys_.take({key::group_name, i})) {
            const Text group = check_text(report_, *value);
            definition.group = group.value;
            spots.group = group.spot;
        }
        for (const std::string_view pattern : {key::weight, key::speed})
            if (const auto value = keys_.take({pattern, i})) check_real(report_, *value);
        check_blend(i, definition);
        spots.time_source = check_time(i, definition);

        const auto [first, is_new] =
            groups_.emplace(to_lower(definition.group), spots.group.line->number);
        if (!is_new) {
            result_.is_whole = false;
            return report_.add(
                "duplicate-group", spots.group,
                fmt::format("{} has {} twice, so the two sets fight over its tracks", result_.label,
                            definition.group.empty() ? "the group without a name"
                                                     : "the group '" + definition.group + "'"),
                fmt::format("the other is on line {}", first->second));
        }
        result_.action.definitions.push_back(std::move(definition));
        result_.spots.push_back(spots);
    }

    void check_set(const Text& set) {
        const bool was_cut = set.is_reported && set.value.size() > act::longest_name;
        if (was_cut || sets_->find(set.value) != no_index) return;
        if (sets_->needs_splitting() && !sets_->only_spelling_of(set.value))
            return report_.add_unsplit_model(set.spot, sets_->file());
        std::vector<ini::Edit> fix;
        if (const std::string* spelling = sets_->only_spelling_of(set.value))
            fix = {{ini::unquoted(set.spot.part), report_.document().encode(*spelling)}};
        report_.add("unknown-set", set.spot, fmt::format("no animation set named '{}'", set.value),
                    sets_->suggestion_for(set.value), std::move(fix));
    }

    void check_blend(Index i, Definition& definition) {
        const std::optional<Spot> word = keys_.take({key::blend_mode, i});
        const auto mode = word ? check_word(report_, *word, act::blend_modes) : 0;
        if (mode == 0u)
            return keys_.report_skipped({key::mix_length, i}, "BlendMode is not MixFadeGroup");

        const std::optional<Spot> value = keys_.take({key::mix_length, i});
        const std::optional<double> length = value ? check_real(report_, *value) : 0;
        if (length && *length < 0)
            report_.add("bad-number", *value, "MixLength cannot be negative: the fade never runs");
        if (mode && length == 0.0)
            report_.add("zero-mix-length", value.value_or(*word),
                        fmt::format("MixLength is {}, so the game cuts as if BlendMode were Off",
                                    value ? "0" : "missing"),
                        fmt::format("give {} in seconds", act::spell(key::mix_length, i)));
        definition.blend_mode = static_cast<BlendMode>(mode.value_or(0));
        definition.mix_length = length.value_or(1);
    }

    Spot check_time(Index i, Definition& definition) {
        const std::optional<Spot> word = keys_.take({key::time_mode, i});
        const auto mode = word ? check_word(report_, *word, act::time_modes) : 0;
        definition.time_mode = static_cast<TimeMode>(mode.value_or(0));
        if (mode && definition.time_mode != TimeMode::match_specified_group) {
            keys_.report_skipped({key::time_group, i}, "TimeMode is not MatchSpecifiedGroup");
            return {};
        }
        const std::optional<Spot> value = keys_.take({key::time_group, i});
        const Text group = value ? check_text(report_, *value) : Text{definition.group, *word};
        definition.time_group = group.value;
        return group.spot;
    }

    IniReport& report_;
    const Block& block_;
    const KnownSets* sets_;
    Keys keys_;
    CheckedAction result_;
    std::unordered_map<std::string, std::size_t> groups_;  ///< With the line that names each.
};

}  // namespace

CheckedAction check_action(IniReport& report, const Block& block, const KnownSets* sets) {
    return ActionCheck(report, block, sets).run();
}

}  // namespace rigmill::lint
