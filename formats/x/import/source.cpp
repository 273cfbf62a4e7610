#include "formats/x/import/source.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/common/memory_estimate.h"
#include "lib/core/finite.h"

namespace rigmill::x {

ImportSource::ImportSource(const Document& document, const Locator& locate, const Limits& limits,
                           Diagnostics& diagnostics)
    : document_(document), locate_(locate), limits_(limits), diagnostics_(diagnostics) {
    for (Index i = 0; i < count_of(document.objects); ++i) {
        const Object& candidate = object(i);
        if (candidate.kind != Object::Kind::data) continue;
        if (!candidate.name.empty()) by_name_.try_emplace({candidate.name, candidate.meaning()}, i);
        if (candidate.guid) by_guid_.try_emplace(*candidate.guid, i);
    }
    for (Index i = 0; i < count_of(document.objects); ++i)
        if (meaning(i) == Meaning::frame) find_frame_references(i);
}

void ImportSource::find_frame_references(Index frame) {
    for (const Index child : document_.children(frame)) {
        if (object(child).kind != Object::Kind::reference) continue;
        const Index target = target_of(child, parts_of_frame);
        if (meaning(target) == Meaning::frame) frame_references_[child] = target;
    }
}

Meaning ImportSource::meaning(Index index) const {
    return index == no_index ? Meaning::none : object(index).meaning();
}

Index ImportSource::find(const std::string& name, Meaning meaning) const {
    const auto found = by_name_.find({name, meaning});
    return found == by_name_.end() ? no_index : found->second;
}

Index ImportSource::by_guid(const Object& reference) const {
    const auto found = reference.guid ? by_guid_.find(*reference.guid) : by_guid_.end();
    return found == by_guid_.end() ? no_index : found->second;
}

Index ImportSource::frame_of(Index reference) const {
    const Index found = by_guid(object(reference));
    return meaning(found) == Meaning::frame ? found : find(object(reference).name, Meaning::frame);
}

Index ImportSource::target_of(Index reference, std::initializer_list<Meaning> wanted) const {
    const Object& wish = object(reference);
    if (const Index found = by_guid(wish); found != no_index) return found;
    // Files give a frame, its mesh and its material one name, so the type that fits goes first.
    for (const Meaning fitting : wanted)
        if (const Index found = find(wish.name, fitting); found != no_index) return found;
    const auto any = by_name_.lower_bound({wish.name, Meaning::none});
    return any != by_name_.end() && any->first.first == wish.name ? any->second : no_index;
}

Index ImportSource::resolve(Index reference, std::initializer_list<Meaning> wanted) const {
    const Index target = target_of(reference, wanted);
    if (target == no_index)
        warn("dangling-reference", reference,
             fmt::format("there is no object named '{}'", object(reference).name));
    return target;
}

// The scene shares meshes and materials, but any other reference costs a copy.
void ImportSource::count_copy_of(Index original) {
    if (meaning(original) == Meaning::mesh || meaning(original) == Meaning::material) return;
    constexpr std::size_t cost_of_object = 50;
    std::size_t count = 0;
    for (Index i = original; i < object(original).end; ++i) {
        const bool is_shared = meaning(original) == Meaning::frame;
        const Values* copied = is_shared ? nullptr : object(i).values.get();
        count += cost_of_object + (copied ? copied->integers.size() + copied->reals.size() : 0);
    }
    count_copied_values(count);
}

void ImportSource::count_copied_values(std::size_t count) {
    copied_values_ += static_cast<double>(count);
    limits_.check_elements(copied_values_, "or more values for what references repeat");
    constexpr double bytes_to_convert_a_value = 64;
    check_memory_estimate(static_cast<std::uint64_t>(copied_values_ * bytes_to_convert_a_value),
                          "the memory for what references repeat", limits_);
}

std::vector<Index> ImportSource::children(Index parent, std::initializer_list<Meaning> wanted) {
    std::vector<Index> found;
    for (Index child : document_.children(parent)) {
        if (object(child).kind == Object::Kind::reference) {
            const Index reference = std::exchange(child, resolve(child, wanted));
            // Only a frame can place another.
            const bool is_misplaced =
                meaning(child) == Meaning::frame && meaning(parent) != Meaning::frame;
            if (is_misplaced || parent == no_index) {
                set_unmodelled("references to frames");
                warn("frame-reference", reference,
                     fmt::format("the reference to '{}' is not followed", object(reference).name));
                continue;
            }
            if (child != no_index && std::ranges::count(wanted, meaning(child)) > 0)
                count_copy_of(child);
        } else if (object(child).kind != Object::Kind::data) {
            continue;
        }
        if (child == no_index || std::ranges::count(wanted, meaning(child)) > 0)
            found.push_back(child);
        else
            set_unmodelled(object(child).type_name + " objects");
    }
    return found;
}

std::span<const float> ImportSource::finite_reals(Index index) {
    const std::span<const float> reals = made_finite(values(index).reals, repaired_reals_);
    if (reals.data() != values(index).reals.data()) warn_of_non_finite(index);
    return reals;
}

void ImportSource::warn_of_non_finite(Index index) const {
    warn("not-finite", index, "a number is infinite or NaN, and is taken as 0");
}

std::string ImportSource::message_at(Index at, const std::string& problem) const {
    if (object(at).kind != Object::Kind::data) return problem;
    return fmt::format("in {}, {}", describe(object(at)), problem);
}

void ImportSource::warn(const char* rule, Index at, const std::string& problem,
                        std::string hint) const {
    diagnostics_.warn(rule, locate_(object(at).offset), message_at(at, problem), std::move(hint));
}

Error ImportSource::error(const char* rule, Index at, const std::string& problem) const {
    return {rule, locate_(object(at).offset), message_at(at, problem)};
}

}  // namespace rigmill::x
