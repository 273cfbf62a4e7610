#pragma once

#include <string_view>
#include <vector>

#include "formats/x/document.h"

namespace rigmill::x {

struct Token {
    enum class Kind { end, word, guid, symbol, value };

    Kind kind = Kind::end;
    std::string text;  ///< The word or symbol. Keywords and the sizes of arrays are words.
    Guid guid{};
    std::size_t offset = 0;

    bool is(char symbol) const { return kind == Kind::symbol && text[0] == symbol; }
};

/// What a lexer throws when an object's values do not fit its template.
struct Mismatch {
    std::size_t offset;
    std::string problem;
    bool at_end_of_file = false;
};

/// What the grammar needs from an encoding. Structure comes token by token, and values in bulk.
class Lexer {
public:
    /// Text has no fixed set of characters for names, so where they end depends on the place.
    enum class Place { between_objects, in_names, in_template };

    virtual ~Lexer() = default;

    virtual Token next(Place place) = 0;

    /// Takes a GUID if one comes next.
    virtual std::optional<Guid> take_guid() = 0;

    /// Reads the values that a usable template asks for, or throws a Mismatch.
    virtual void read_values(const Template& type, Values& values) = 0;

    /// May pass over an object's values, and fill `values` later. Says whether it does.
    virtual bool put_off_values(const TemplatePtr& /*type*/,
                                const std::shared_ptr<Values>& /*values*/) {
        return false;
    }

    /// Reads whatever further values come next.
    virtual void read_loose_values(Values& values) = 0;

    /// Whether the parser may drop values that an array has beyond its count.
    virtual bool may_have_surplus() const { return true; }

    /// Like read_values, but separators say where each array ends, and what lies past its count is
    /// dropped. False if they do not say so plainly.
    virtual bool read_values_by_separators(const Template& /*type*/, Values& /*values*/) {
        return false;
    }

    virtual std::size_t offset() const = 0;

    /// Goes back to the start of an object's values.
    virtual void rewind(std::size_t offset) = 0;

    /// The comments that were passed, for the parser to take.
    std::vector<std::string_view> comments;
};

/// Reads one element of an array through `walk`, then makes room for the rest to be like it.
template <class Walk>
void reserve_like_first(Values& values, std::uint64_t count, std::size_t most, Walk&& walk) {
    const std::size_t integers = values.integers.size();
    const std::size_t reals = values.reals.size();
    walk();
    const auto reserve = [&](auto& array, std::size_t before) {
        const std::size_t wanted =
            before + std::min<std::uint64_t>((array.size() - before) * count, most);
        if (wanted > 2 * array.capacity()) array.reserve(wanted);
    };
    reserve(values.integers, integers);
    reserve(values.reals, reals);
}

/// Adds a real that no template asked for, at full precision if the others have it.
inline void add_loose_real(Values& values, double value) {
    if (values.exact_reals.size() == values.reals.size()) values.exact_reals.push_back(value);
    values.reals.push_back(static_cast<float>(value));
    values.loose += static_cast<char>(ValueKind::real);
}

}  // namespace rigmill::x
