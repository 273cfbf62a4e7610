#pragma once

#include <algorithm>
#include <array>

#include "formats/x/templates.h"

// Goes through the values of an object in the order of its template. A visitor has
//   std::uint32_t size();                     for one integer that is an array's size,
//   void run(ValueKind, std::uint64_t count); for values of one kind, and
//   void expect(std::uint64_t count, F walk); which calls walk() for the first of many elements.
// It may also have
//   void integer_lists(std::uint64_t count);  for many faces at once, and
//   void keys(std::uint64_t count);           for many keys.
namespace rigmill::x {

using ArraySizes = std::array<std::uint32_t, Template::size_slots>;

/// Saturates at a number that no file can hold.
inline std::uint64_t element_count(const Member& member, const ArraySizes& sizes) {
    std::uint64_t count = member.fixed_count;
    for (const std::size_t slot : member.counted_by)
        count = std::min<std::uint64_t>(count * sizes[slot], 0xFFFFFFFF);
    return count;
}

/// Whether it is just a size and that many primitives, as a face is.
inline bool is_counted_list(const Template& type) {
    const std::vector<Member>& members = type.members;
    return members.size() == 2 && members[1].primitive && members[1].counted_by.size() == 1 &&
           members[1].fixed_count == 1;
}

/// Whether it is just a time and a counted list of reals, as an animation's key is.
inline bool is_key(const Template& type) {
    const std::vector<Member>& members = type.members;
    const auto is_single = [](const Member& member) { return member.sizes.empty(); };
    return members.size() == 2 && std::ranges::all_of(members, is_single) && members[0].primitive &&
           members[0].primitive->kind == ValueKind::integer && members[1].nested &&
           is_counted_list(*members[1].nested) &&
           members[1].nested->members[1].primitive->kind == ValueKind::real;
}

template <class Visitor>
void walk_key(Visitor& visitor) {
    visitor.run(ValueKind::integer, 1);
    visitor.run(ValueKind::real, visitor.size());
}

template <class Visitor>
void walk_values(const Template& type, Visitor& visitor);

template <class Visitor>
void walk_elements(const Template& type, std::uint64_t count, Visitor& visitor) {
    if (is_key(type)) {
        if constexpr (requires { visitor.keys(count); })
            visitor.keys(count);
        else
            for (std::uint64_t i = 0; i < count; ++i) walk_key(visitor);
        return;
    }
    if (!is_counted_list(type)) {
        for (std::uint64_t i = 0; i < count; ++i) walk_values(type, visitor);
        return;
    }
    const ValueKind kind = type.members[1].primitive->kind;
    if constexpr (requires { visitor.integer_lists(count); })
        if (kind == ValueKind::integer) return visitor.integer_lists(count);
    for (std::uint64_t i = 0; i < count; ++i) visitor.run(kind, visitor.size());
}

template <class Visitor>
void walk_values(const Template& type, Visitor& visitor) {
    ArraySizes sizes;
    for (const Member& member : type.members) {
        if (member.gives_size) {
            sizes[*member.gives_size] = visitor.size();
            continue;
        }
        const std::uint64_t count = element_count(member, sizes);
        const Template* nested = member.nested.get();
        if (!nested) {
            visitor.run(member.primitive->kind, count);
        } else if (nested->uniform_count > 0) {
            visitor.run(nested->uniform_kind, count * nested->uniform_count);
        } else if (!nested->is_empty && count == 1) {
            walk_elements(*nested, 1, visitor);
        } else if (!nested->is_empty && count > 1) {
            visitor.expect(count, [&] { walk_elements(*nested, 1, visitor); });
            walk_elements(*nested, count - 1, visitor);
        }
    }
}

}  // namespace rigmill::x
