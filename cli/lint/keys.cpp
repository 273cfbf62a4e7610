#include "cli/lint/keys.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/side/act/vocabulary.h"
#include "lib/core/text.h"

namespace rigmill::lint {
namespace {

bool starts_like_comment(std::string_view text) {
    return text.starts_with('#') || text.starts_with("//");
}

}  // namespace

Keys::Keys(IniReport& report, const Block& block, std::span<const std::string_view> patterns)
    : report_(report), heading_(block.spot()) {
    for (const ini::Line& line : block.lines) {
        if (line.kind == ini::Line::Kind::entry)
            keys_.push_back(
                {&line, line.name, line.value,
                 starts_like_comment(line.name) ? std::nullopt : interpret(line.name, patterns)});
        else if (line.kind == ini::Line::Kind::stray)
            add_stray(line, patterns);
    }
    for (Key& key : keys_) {
        if (!key.meant) continue;
        Key*& best = by_slot_[key.meant->slot];
        if (best == nullptr || (key.is_exact() && !best->is_exact())) best = &key;
        if (key.meant->slot.item != no_index) by_item_[key.meant->slot.item].push_back(&key);
    }
}

// A line without '=' does no harm, unless it was meant as a key: "Name Walk" or "Name: Walk".
void Keys::add_stray(const ini::Line& line, std::span<const std::string_view> patterns) {
    const std::string_view name = line.name.substr(0, line.name.find_first_of(": \t"));
    std::optional<Meant> meant = interpret(name, patterns);
    if (!meant || meant->spelling != Meant::Spelling::exact) return;
    meant->spelling = Meant::Spelling::misspelt;
    const std::string_view rest = trim(line.name.substr(name.size()));
    keys_.push_back({&line, name, trim(rest.substr(rest.starts_with(':') ? 1 : 0)), meant});
}

std::optional<Spot> Keys::take(const Slot& slot, std::string_view rule) {
    const auto found = by_slot_.find(slot);
    if (found == by_slot_.end()) return std::nullopt;
    Key& key = *found->second;
    key.is_settled = true;
    if (key.line->kind == ini::Line::Kind::stray) {
        report_.add(
            rule, key.spot(),
            fmt::format("the game finds no {}, because this line has no '='", slot.spelt()));
    } else if (!key.is_exact()) {
        std::vector<ini::Edit> fix;
        if (key.meant->spelling == Meant::Spelling::punctuation) fix = {{key.name, slot.spelt()}};
        report_.add(rule, key.spot(),
                    fmt::format("the game never reads '{}', and finds no {}",
                                report_.document().decode(key.name), slot.spelt()),
                    fmt::format("did you mean '{}'?", slot.spelt()), std::move(fix));
    }
    return Spot{key.line, key.value};
}

void Keys::report_skipped(const Slot& slot, std::string_view reason) {
    const auto found = by_slot_.find(slot);
    if (found == by_slot_.end()) return;
    found->second->is_settled = true;
    report_.add("unread-key", found->second->spot(),
                fmt::format("the game never reads {}: {}", slot.spelt(), reason));
}

std::vector<Index> Keys::items(const CountedList& list, std::optional<Index> count) {
    std::map<Index, std::vector<Key*>> parts;
    const bool is_inner = list.count.item != no_index;
    if (is_inner)
        for (Key* key : by_item_[list.count.item])
            if (key->meant->slot.part != no_index) parts[key->meant->slot.part].push_back(key);
    const auto& members = is_inner ? parts : by_item_;

    std::vector<Index> present;
    present.reserve(members.size());
    for (const auto& member : members) present.push_back(member.first);
    Tally fit = tally(present, 0, count);

    const auto count_key = by_slot_.find(list.count);
    const Spot at_count = count_key == by_slot_.end()
                              ? heading_
                              : Spot{count_key->second->line, count_key->second->value};
    if (fit.is_off_by_one)
        report_.add(list.rule, members.at(1).front()->spot(),
                    fmt::format("the game counts from {}, which has no keys: {}",
                                act::spell(list.item, 0), list.consequence),
                    "lower each number by one");
    for (const auto& gap : fit.gaps)
        if (is_inner || gap.first != gap.second || !settle_repeated_item(list, gap.first))
            report_.add(
                list.rule, at_count,
                fmt::format("{} is {}, but there are no keys for {}: {}", list.count.spelt(),
                            *count, spell_run(list.item, gap), list.consequence));

    for (const Index item : fit.uncounted)
        for (Key* key : members.at(item)) key->is_settled = true;
    if (!fit.uncounted.empty())
        report_.add(
            "unread-key", members.at(fit.uncounted.front()).front()->spot(),
            fmt::format("the game never reads {}, because {} is {}",
                        spell_run(list.item, {fit.uncounted.front(), fit.uncounted.back()}),
                        list.count.spelt(), has(list.count) ? std::to_string(*count) : "missing"),
            fmt::format("set it to {}", fit.uncounted.back() + 1));
    return std::move(fit.counted);
}

// Reports the item before the missing one if it is there twice, as a copy that kept its number.
bool Keys::settle_repeated_item(const CountedList& list, Index missing) {
    const auto copied = by_item_.find(missing - 1);
    if (copied == by_item_.end()) return false;
    const Key* first_repeat = nullptr;
    for (Key* key : copied->second) {
        if (!key->is_exact() || by_slot_.at(key->meant->slot) == key) continue;
        key->is_settled = true;
        if (first_repeat == nullptr) first_repeat = key;
    }
    if (first_repeat == nullptr) return false;
    const std::string wanted = act::spell(list.item, missing);
    report_.add(list.rule, first_repeat->spot(),
                fmt::format("{} is given twice and {} has no keys: {}",
                            act::spell(list.item, missing - 1), wanted, list.consequence),
                fmt::format("did you mean '{}'?", wanted));
    return true;
}

void Keys::allow_prefix(std::string_view prefix) {
    allowed_prefixes_.insert(to_lower(prefix));
}

void Keys::finish() {
    for (const Key& key : keys_)
        if (!key.is_settled) report_leftover(key);
}

void Keys::report_leftover(const Key& key) {
    const std::string name = report_.document().decode(key.name);
    const Key* best = key.meant ? by_slot_.at(key.meant->slot) : &key;
    if (key.is_exact() && best != &key)
        return report_.add("duplicate-key", key.spot(),
                           fmt::format("{} is repeated; the game reads only the one on line {}",
                                       name, best->line->number));
    if (allowed_prefixes_.contains(to_lower(name.substr(0, name.find('.') + 1)))) return;
    if (starts_like_comment(name))
        return report_.add("unread-key", key.spot(),
                           fmt::format("this is no comment, but a key named '{}' that the game "
                                       "never reads",
                                       name),
                           "only ';' starts a comment",
                           {{key.name.substr(0, name.starts_with('#') ? 1 : 2), ";"}});
    report_.add("unread-key", key.spot(),
                fmt::format("the game never reads '{}'{}", name,
                            heading_.line == nullptr ? ", which is in no section" : ""),
                key.meant && !key.is_exact()
                    ? fmt::format("did you mean '{}'?", key.meant->slot.spelt())
                    : "");
}

}  // namespace rigmill::lint
