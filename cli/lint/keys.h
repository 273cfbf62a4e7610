#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "cli/lint/outline.h"

namespace rigmill::lint {

/// A list of numbered items whose length a key gives, such as an action's definitions.
struct CountedList {
    Slot count;
    std::string_view item;         ///< A pattern: "Definition[#]".
    std::string_view rule;         ///< For an item that is counted but absent.
    std::string_view consequence;  ///< Of that.
};

/// The keys of one block. A check takes those that the game reads, and the rest are reported.
class Keys {
public:
    Keys(IniReport& report, const Block& block, std::span<const std::string_view> patterns);

    /// Whether any key stands for the slot, however it is spelt.
    bool has(const Slot& slot) const { return by_slot_.contains(slot); }

    /// Of the outer list, counted or not.
    std::size_t item_count() const { return by_item_.size(); }
    Spot first_key_of(Index item) const { return by_item_.at(item).front()->spot(); }

    /// Where the value for a slot is, if anywhere. A key that is not spelt as the game asks for it
    /// is reported under `rule`, and its value is used all the same.
    std::optional<Spot> take(const Slot& slot, std::string_view rule = "unread-key");

    /// Takes a key that the game skips in this mode, and says so.
    void report_skipped(const Slot& slot, std::string_view reason);

    /// The items of a list that should be checked. Reports those that do not fit the count, which
    /// is none if that is unknown. A list within an item has that item in `list.count`.
    std::vector<Index> items(const CountedList& list, std::optional<Index> count);

    /// Lets pass any key that starts like this, as belonging to a game's own extension.
    void allow_prefix(std::string_view prefix);

    /// Reports every key that was not taken.
    void finish();

private:
    struct Key {
        const ini::Line* line = nullptr;
        std::string_view name;
        std::string_view value;
        std::optional<Meant> meant;
        bool is_settled = false;  ///< Taken or reported.

        bool is_exact() const { return meant && meant->spelling == Meant::Spelling::exact; }
        Spot spot() const { return {line, name}; }
    };

    void add_stray(const ini::Line& line, std::span<const std::string_view> patterns);
    bool settle_repeated_item(const CountedList& list, Index missing);
    void report_leftover(const Key& key);

    IniReport& report_;
    Spot heading_;
    std::vector<Key> keys_;
    std::map<Slot, Key*> by_slot_;
    std::map<Index, std::vector<Key*>> by_item_;
    std::set<std::string, std::less<>> allowed_prefixes_;
};

}  // namespace rigmill::lint
