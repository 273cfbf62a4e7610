#include "formats/x/templates.h"

#include <algorithm>

#include "lib/core/text.h"

namespace rigmill::x {
namespace {

constexpr std::uint16_t double_token = 43;
constexpr std::size_t deepest_template = 32;
constexpr std::uint64_t largest_count = 0xFFFFFFFF;

constexpr Primitive primitives[] = {
    {"WORD", 40, ValueKind::integer},         {"DWORD", 41, ValueKind::integer},
    {"FLOAT", 42, ValueKind::real},           {"DOUBLE", double_token, ValueKind::real},
    {"CHAR", 44, ValueKind::integer, true},   {"UCHAR", 45, ValueKind::integer},
    {"BYTE", 45, ValueKind::integer},         {"SWORD", 46, ValueKind::integer, true},
    {"SDWORD", 47, ValueKind::integer, true}, {"STRING", 49, ValueKind::string},
    {"UNICODE", 50, ValueKind::string},       {"CSTRING", 51, ValueKind::string},
};

bool resolve_sizes(Template& type, Member& array,
                   const std::unordered_map<std::string, Member*>& counters, std::size_t& slots) {
    for (const std::string& size : array.sizes) {
        if (const auto counter = counters.find(size); counter != counters.end()) {
            std::optional<std::size_t>& slot = counter->second->gives_size;
            if (!slot) slot = slots++;
            array.counted_by.push_back(*slot);
            continue;
        }
        const std::optional<double> number = parse_number(size);
        if (!number || !std::ranges::all_of(size, is_digit) ||
            *number * static_cast<double>(array.fixed_count) > largest_count)
            return false;
        array.fixed_count *= static_cast<std::uint64_t>(*number);
    }
    if (array.fixed_count > 0 && (array.primitive || !array.nested->is_empty))
        type.is_empty = false;
    return slots <= Template::size_slots;
}

bool resolve_members(Template& type, const TemplateTable& table) {
    std::unordered_map<std::string, Member*> counters;
    std::size_t slots = 0;
    for (Member& member : type.members) {
        member.primitive = primitive_named(member.type);
        if (member.primitive) {
            type.has_doubles |= member.primitive->token == double_token;
        } else {
            member.nested = table.find(member.type);
            if (!member.nested || !member.nested->is_usable ||
                member.nested->depth == deepest_template) {
                member.nested = nullptr;
                return false;
            }
            type.has_doubles |= member.nested->has_doubles;
            type.depth = std::max(type.depth, member.nested->depth + 1);
        }
        if (!resolve_sizes(type, member, counters, slots)) return false;
        if (member.primitive && member.primitive->kind == ValueKind::integer &&
            member.sizes.empty())
            counters[member.name] = &member;
    }
    return true;
}

void find_uniform_run(Template& type) {
    std::uint64_t total = 0;
    for (const Member& member : type.members) {
        const ValueKind kind = member.nested ? member.nested->uniform_kind : member.primitive->kind;
        const std::uint64_t each = member.nested ? member.nested->uniform_count : 1;
        if (each == 0 || !member.counted_by.empty() || (total > 0 && kind != type.uniform_kind))
            return;
        type.uniform_kind = kind;
        total += each * member.fixed_count;
        if (total > largest_count) return;
    }
    type.uniform_count = total;
}

/// A text that is the same for templates whose values come in the same order. It is cut off at a
/// length that no standard template reaches.
void describe_layout(const Template& type, std::string& text) {
    constexpr std::size_t longest = 256;
    for (const Member& member : type.members) {
        if (member.nested && member.nested->is_empty) continue;
        for (const std::size_t slot : member.counted_by) text += std::to_string(slot) + '*';
        if (!member.counted_by.empty()) text += '(';
        for (std::uint64_t i = 0; i < member.fixed_count && text.size() < longest; ++i) {
            if (member.nested)
                describe_layout(*member.nested, text);
            else
                text += static_cast<char>(member.primitive->kind);
        }
        if (!member.counted_by.empty()) text += ')';
    }
}

bool same_layout(const Template& a, const Template& b) {
    std::string first;
    std::string second;
    describe_layout(a, first);
    describe_layout(b, second);
    return first == second;
}

}  // namespace

const Primitive* primitive_named(std::string_view name) {
    const auto* found = std::ranges::find_if(
        primitives, [&](const Primitive& p) { return equals_ignoring_case(p.name, name); });
    return found == std::end(primitives) ? nullptr : found;
}

const Primitive* primitive_of_token(std::uint16_t token) {
    const auto* found = std::ranges::find(primitives, token, &Primitive::token);
    return found == std::end(primitives) ? nullptr : found;
}

void TemplateTable::resolve(Template& type) const {
    type.is_usable = resolve_members(type, *this);
    if (type.is_usable) find_uniform_run(type);
}

TemplatePtr TemplateTable::declare(Template declared) {
    resolve(declared);
    const TemplatePtr standard = fallback_ ? fallback_(declared.name) : nullptr;
    // Morph sets exist in two layouts under one name, and their reader takes both.
    if (standard && declared.is_usable &&
        (standard->meaning == Meaning::morph_set || same_layout(declared, *standard)))
        declared.meaning = standard->meaning;

    auto type = std::make_shared<const Template>(std::move(declared));
    if (type->is_usable || !standard) templates_[to_lower(type->name)] = type;
    return type;
}

TemplatePtr TemplateTable::find(std::string_view name) const {
    if (const auto found = templates_.find(to_lower(name)); found != templates_.end())
        return found->second;
    return fallback_ ? fallback_(name) : nullptr;
}

}  // namespace rigmill::x
