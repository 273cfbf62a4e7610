#include <array>
#include <map>

#include <fmt/core.h>

#include "cli/lint/act_checks.h"
#include "cli/lint/keys.h"
#include "cli/lint/values.h"
#include "lib/core/text.h"

namespace rigmill::lint {
namespace {

constexpr std::array section_patterns{act::general_section, act::action_section};
constexpr std::array general_patterns{act::key::action_count};

/// The block that stands for a section.
struct Candidate {
    const Block* block = nullptr;
    Meant::Spelling spelling = Meant::Spelling::exact;

    bool is_exact() const { return spelling == Meant::Spelling::exact; }
};

/// Matches the blocks of an .ACT file with the sections that the game asks for.
class Sections {
public:
    explicit Sections(IniReport& report) : report_(report), blocks_(blocks_of(report)) {
        for (const Block& block : std::span(blocks_).subspan(1)) {
            const std::optional<Meant> meant = meaning_of(block);
            if (!meant) continue;
            const Candidate candidate{&block, meant->spelling};
            Candidate& best = chosen_[meant->slot];
            if (best.block == nullptr || (candidate.is_exact() && !best.is_exact()))
                best = candidate;
        }
    }

    bool has_act_content() const {
        return !chosen_.empty() ||
               Keys(report_, blocks_.front(), general_patterns).has({act::key::action_count});
    }

    void check(const KnownSets* sets) {
        check_general();
        const Tally fit = tally_actions();
        report_misfits(fit);

        std::vector<CheckedAction> actions;
        for (const Index number : fit.counted)
            actions.push_back(
                check_action(report_, take({act::action_section, number}, "missing-action"), sets));
        check_transitions(report_, actions);
        for (const Block& block : std::span(blocks_).subspan(1))
            if (!settled_.contains(&block)) report_unread(block);
    }

private:
    static std::optional<Meant> meaning_of(const Block& block) {
        std::optional<Meant> meant = interpret(block.name, section_patterns);
        if (meant && block.is_unclosed() && meant->spelling == Meant::Spelling::exact)
            meant->spelling = Meant::Spelling::punctuation;
        return meant;
    }

    /// The block for a section. If its heading is not what the game asks for, that breaks `rule`.
    const Block& take(const Slot& slot, std::string_view rule) {
        const Candidate& candidate = chosen_.at(slot);
        const Block& block = *candidate.block;
        settled_.insert(&block);
        if (candidate.is_exact()) return block;

        const std::string wanted = slot.spelt();
        std::vector<ini::Edit> fix;
        if (candidate.spelling == Meant::Spelling::punctuation)
            fix = {{block.name, wanted + (block.is_unclosed() ? "]" : "")}};
        report_.add(rule, block.spot(),
                    fmt::format("the game finds no [{}], and fails to load the file", wanted),
                    fmt::format("did you mean '[{}]'?", wanted), std::move(fix));
        return block;
    }

    void check_general() {
        const Slot general{act::general_section};
        const Slot count{act::key::action_count};
        Keys preamble(report_, blocks_.front(), general_patterns);
        if (chosen_.contains(general)) {
            const Block& block = take(general, "action-count");
            Keys keys(report_, block, general_patterns);
            read_count(keys.take(count, "action-count"), block.spot());
            keys.finish();
        } else {
            report_.add("action-count", preamble.take(count).value_or(first_heading()),
                        "the game finds no ActionCount in a [General] section, and fails to load "
                        "the file");
        }
        preamble.finish();
    }

    Spot first_heading() const { return blocks_.size() > 1 ? blocks_[1].spot() : Spot(); }

    void read_count(std::optional<Spot> value, Spot heading) {
        count_spot_ = value.value_or(heading);
        count_ = value ? check_count(report_, *value, "action-count", "fails to load the file") : 0;
        if (count_ != 0u) return;
        count_.reset();
        const std::vector<Index> present = action_numbers();
        report_.add("action-count", count_spot_,
                    fmt::format("ActionCount is {}, so the game fails to load the file",
                                value ? "0" : "missing"),
                    present.empty() ? "" : "the file has " + counted(present.size(), "action"));
    }

    std::vector<Index> action_numbers() const {
        std::vector<Index> numbers;
        for (const auto& entry : chosen_)
            if (entry.first.pattern == act::action_section) numbers.push_back(entry.first.item);
        return numbers;
    }

    Tally tally_actions() const { return tally(action_numbers(), 1, count_); }

    void report_misfits(const Tally& fit) {
        if (fit.is_off_by_one)
            report_.add(
                "missing-action", chosen_.at({act::action_section, 0}).block->spot(),
                fmt::format("the game counts from [Action1], finds no [Action{}], and fails "
                            "to load the file",
                            *count_),
                "raise each number by one");
        for (const auto& gap : fit.gaps) {
            const Block* copy = gap.first == gap.second ? copy_of_action(gap.first - 1) : nullptr;
            if (copy != nullptr) settled_.insert(copy);
            report_.add(
                "missing-action", copy != nullptr ? copy->spot() : count_spot_,
                fmt::format("ActionCount is {}, but there is no {}, so the game fails to "
                            "load the file",
                            *count_, spell_run("[Action#]", gap)),
                copy != nullptr ? fmt::format("did you mean '[Action{}]'?", gap.first) : "");
        }
    }

    /// The block after an action, if it repeats its heading: a copy that kept its number.
    const Block* copy_of_action(Index number) const {
        const auto found = chosen_.find({act::action_section, number});
        if (found == chosen_.end() || found->second.block == &blocks_.back()) return nullptr;
        const Block* next = found->second.block + 1;
        return equals_ignoring_case(next->name, found->second.block->name) ? next : nullptr;
    }

    void report_unread(const Block& block) {
        const std::optional<Meant> meant = meaning_of(block);
        const bool is_exact = meant && meant->spelling == Meant::Spelling::exact;
        if (is_exact && chosen_.at(meant->slot).block != &block)
            return report_repeated_block(report_, block, *chosen_.at(meant->slot).block);

        std::string hint;
        if (is_exact)
            hint = meant->slot.item == 0 ? "actions are counted from 1"
                                         : fmt::format("ActionCount is {}", count_.value_or(0));
        else if (meant)
            hint = fmt::format("did you mean '[{}]'?", meant->slot.spelt());
        report_.add("unread-section", block.spot(),
                    fmt::format("the game never reads [{}]", report_.document().decode(block.name)),
                    std::move(hint));
    }

    IniReport& report_;
    std::vector<Block> blocks_;
    std::map<Slot, Candidate> chosen_;
    std::set<const Block*> settled_;
    std::optional<Index> count_;
    Spot count_spot_;
};

}  // namespace

void check_act(IniReport& report, const KnownSets* sets) {
    Sections sections(report);
    if (!sections.has_act_content())
        return report.add("wrong-content", {},
                          "this is no action file: it has no [General] or [Action1] section");
    check_encoding(report);
    sections.check(sets);
}

void check_encoding(IniReport& report) {
    const ini::Document& document = report.document();
    const ini::Storage& storage = document.storage();
    if (document.lines().empty()) return;
    const ini::Line& first = document.lines().front();

    if (storage.encoding == TextEncoding::utf8_with_mark && first.kind == ini::Line::Kind::section)
        report.add_encoding(fmt::format("Windows misses [{}], because a UTF-8 byte-order mark "
                                        "comes before it",
                                        document.decode(first.name)),
                            "save the file without the mark", {});
    else if (storage.encoding == TextEncoding::utf16_big ||
             (storage.is_utf16() && !storage.has_mark))
        report.add_encoding(fmt::format("the game reads nothing from {}",
                                        storage.has_mark ? "big-endian UTF-16"
                                                         : "UTF-16 without a byte-order mark"),
                            "save the file as ANSI, or as little-endian UTF-16 with a mark",
                            {TextEncoding::utf16_little, true});
}

}  // namespace rigmill::lint
