// The part of TextLexer that reads an object whose arrays are longer than their counts say.
#include "formats/x/syntax/text_lexer.h"
#include "formats/x/syntax/walk.h"

namespace rigmill::x {

/// Goes by the strict rule, that a comma parts elements and a semicolon ends a member. Otherwise
/// a surplus could not be told from the start of the next array.
class TextLexer::SeparatedReader {
public:
    SeparatedReader(TextLexer& lexer, bool exact) : lexer_(lexer), exact_(exact) {}

    void read_members(const Template& type, Values& values) {
        ArraySizes sizes{};
        for (const Member& member : type.members) {
            const std::uint64_t count = element_count(member, sizes);
            if (count == 0 || (member.nested && member.nested->is_empty)) continue;
            if (&member != type.members.data()) require(gap_.starts_with(';') && !has_comma());
            for (std::uint64_t i = 0; i < count; ++i) {
                require(i == 0 || has_comma());
                read_element(member, values);
            }
            if (member.gives_size) sizes[*member.gives_size] = values.integers.back();
            if (!member.sizes.empty()) drop_surplus(member);
        }
    }

private:
    bool has_comma() const { return gap_.find(',') != std::string::npos; }

    void require(bool is_as_expected) const {
        if (!is_as_expected) throw Mismatch{lexer_.offset(), "a separator is out of place"};
    }

    /// Within an array of primitives the comma comes first. After a semicolon, it is an outer
    /// one's.
    void drop_surplus(const Member& array) {
        const std::size_t semicolons = closing_semicolons(array);
        const auto goes_on = [&] {
            return gap_.find(',') <= semicolons && lexer_.at_ != lexer_.end_ && *lexer_.at_ != '}';
        };
        while (goes_on()) {
            Values dropped;
            read_element(array, dropped);
        }
    }

    /// How many of them end one element.
    static std::size_t closing_semicolons(const Member& member) {
        const bool has_members = member.nested && !member.nested->members.empty();
        return has_members ? 1 + closing_semicolons(member.nested->members.back()) : 0;
    }

    void read_element(const Member& member, Values& values) {
        if (member.nested) return read_members(*member.nested, values);
        const ValueKind kind = member.primitive->kind;
        if (kind == ValueKind::string) {
            require(lexer_.at_ != lexer_.end_ && *lexer_.at_ == '"');
            lexer_.take_string(values);
        } else if (const double number = lexer_.take_unusual_number(kind);
                   kind == ValueKind::integer) {
            values.integers.push_back(
                static_cast<std::uint32_t>(static_cast<std::int64_t>(number)));
        } else {
            values.reals.push_back(static_cast<float>(number));
            if (exact_) values.exact_reals.push_back(number);
        }
        gap_ = lexer_.take_separators();
    }

    TextLexer& lexer_;
    bool exact_;
    std::string gap_ = ";";  ///< The separators after the last value.
};

bool TextLexer::read_values_by_separators(const Template& type, Values& values) {
    take_separators();
    try {
        SeparatedReader(*this, wide_floats_ || type.has_doubles).read_members(type, values);
    } catch (const Mismatch&) {
        return false;
    }
    read_loose_values(values);
    return values.loose.empty();
}

}  // namespace rigmill::x
