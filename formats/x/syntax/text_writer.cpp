#include <cmath>
#include <mutex>
#include <optional>
#include <utility>

#include "formats/x/syntax/encode.h"
#include "formats/x/syntax/header.h"
#include "formats/x/syntax/walk.h"
#include "lib/core/number_text.h"
#include "lib/core/parallel.h"

namespace rigmill::x {
namespace {

/// A line end and the indentation for a depth. That stops growing, or a deep file's size would be
/// quadratic.
std::string_view new_line(std::size_t depth) {
    constexpr std::string_view text = "\n                                ";
    return text.substr(0, 1 + depth);
}

/// Prints one object's values with the separators that Microsoft documents.
class ValuePrinter {
public:
    ValuePrinter(TextBuffer& out, const Values& values, std::size_t depth)
        : out_(out), values_(values), line_(new_line(depth)) {}

    void print(const Template* type) {
        if (type) print_members(*type, true);
        if (!values_.loose.empty()) out_.put(line_);
        bool after_value = false;
        for (const char item : values_.loose) {
            const bool is_separator = item == ';' || item == ',';
            if (std::exchange(after_value, !is_separator) && !is_separator) out_.put(' ');
            if (is_separator) {
                out_.put(item);
            } else {
                const bool negative = item == Values::negative_integer;
                print_value(negative ? ValueKind::integer : static_cast<ValueKind>(item), negative);
            }
        }
    }

private:
    /// An object's own members, and the elements of its counted arrays, each get a line.
    void print_members(const Template& type, bool outermost) {
        ArraySizes sizes;
        for (const Member& member : type.members) {
            if (member.gives_size) sizes[*member.gives_size] = values_.integers[integer_];
            const std::uint64_t count = element_count(member, sizes);
            if (count == 0 || (member.nested && member.nested->is_empty)) continue;

            const bool line_each = outermost && !member.counted_by.empty();
            for (std::uint64_t i = 0; i < count; ++i) {
                if (i > 0) out_.put(',');
                if (line_each || (outermost && i == 0)) out_.put(line_);
                if (member.nested)
                    print_members(*member.nested, false);
                else
                    print_value(member.primitive->kind, member.primitive->is_signed);
            }
            out_.put(';');
        }
    }

    void print_value(ValueKind kind, bool is_signed) {
        if (kind == ValueKind::integer) {
            const std::uint32_t bits = values_.integers[integer_++];
            out_.put_integer(is_signed ? static_cast<std::int32_t>(bits) : std::int64_t{bits});
        } else if (kind == ValueKind::string) {
            print_string(string_++);
        } else if (values_.exact_reals.empty()) {
            print_number(values_.reals[real_++]);
        } else {
            print_number(values_.exact_reals[real_++]);
        }
    }

    template <class Real>
    void print_number(Real value) {
        if (std::isfinite(value))
            out_.put_real(value);
        else if (std::isinf(value))
            out_.put(value < 0 ? "-1.#INF00" : "1.#INF00");
        else
            out_.put(std::signbit(value) ? "-1.#IND00" : "1.#QNAN0");
    }

    void print_string(std::size_t index) {
        out_.put('"');
        if (!values_.spellings.empty()) {
            out_.put(values_.spellings[index]);
        } else {
            for (const char c : values_.strings[index]) {
                if (c == '\\') out_.put(c);
                out_.put(c);
            }
        }
        out_.put('"');
    }

    TextBuffer& out_;
    const Values& values_;
    std::string_view line_;
    std::size_t integer_ = 0;
    std::size_t real_ = 0;
    std::size_t string_ = 0;
};

std::string name_and_guid(const std::string& name, const std::optional<Guid>& guid) {
    if (!guid) return name;
    return name.empty() ? guid_text(*guid) : name + ' ' + guid_text(*guid);
}

std::string declaration_text(const Template& type) {
    std::string text = "template " + type.name + " {\n";
    if (type.guid) text += ' ' + guid_text(*type.guid) + '\n';
    for (const Member& member : type.members) {
        text += member.sizes.empty() ? " " : " array ";
        text += member.primitive ? member.primitive->name : member.type;
        if (!member.name.empty()) text += ' ' + member.name;
        for (const std::string& size : member.sizes) text += '[' + size + ']';
        text += ";\n";
    }
    if (type.is_open) return text + " [...]\n}";
    for (const Template::ChildType& child : type.child_types)
        text += (&child == type.child_types.data() ? " [" : ", ") +
                name_and_guid(child.name, child.guid);
    return text + (type.child_types.empty() ? "}" : "]\n}");
}

void print_object(TextBuffer& out, const Object& object, std::size_t depth) {
    if (depth == 0 && object.kind != Object::Kind::comment) out.put('\n');
    out.put(new_line(depth));
    switch (object.kind) {
        case Object::Kind::comment: return out.put(object.name);
        case Object::Kind::declaration: return out.put(declaration_text(*object.type));
        case Object::Kind::reference:
            return out.put("{ " + name_and_guid(object.name, object.guid) + " }");
        case Object::Kind::data: break;
    }
    out.put(object.type_name + (object.name.empty() ? "" : ' ' + object.name) + " {");
    if (object.guid) out.put(std::string(new_line(depth + 1)) + guid_text(*object.guid));
    ValuePrinter(out, *object.values, depth + 1).print(object.type.get());
}

/// Objects that follow each other, and the braces that close them.
struct Passage {
    struct Item {
        const Object* object;  ///< Null for a brace.
        std::size_t depth;
    };

    std::vector<Item> items;
    std::size_t room = 0;  ///< Generous, since unwritten pages cost nothing and growing would copy.
    std::optional<std::string> text;
};

std::vector<Passage> passages_of(const Document& document) {
    constexpr std::size_t usual_room = 1 << 19;
    std::vector<Passage> passages(1);
    for_each_object(
        document,
        [&](const Object& object, std::size_t depth) {
            if (passages.back().room > usual_room) passages.emplace_back();
            passages.back().items.push_back({&object, depth});
            const Values* values = object.values.get();
            passages.back().room +=
                100 + (values ? 16 * (values->integers.size() + values->reals.size()) : 0);
        },
        [&](std::size_t depth) {
            passages.back().items.push_back({nullptr, depth});
        });
    return passages;
}

std::string printed(const Passage& passage) {
    TextBuffer out(passage.room);
    for (const auto [object, depth] : passage.items) {
        if (object) {
            print_object(out, *object, depth);
        } else {
            out.put(new_line(depth));
            out.put('}');
        }
    }
    return out.finish();
}

}  // namespace

std::string encode_text(const Document& document) {
    std::vector<Passage> passages = passages_of(document);
    std::string text = header_text(document.flavour);
    std::size_t room = text.size() + 1;
    for (const Passage& passage : passages) room += passage.room;
    text.reserve(room);

    // Each passage joins the text as soon as those before it have, so few are held twice.
    std::mutex lock;
    auto next = passages.begin();
    parallel_for(passages.size(), [&](std::size_t i) {
        std::string own = printed(passages[i]);
        const std::lock_guard guard(lock);
        passages[i].text = std::move(own);
        for (; next != passages.end() && next->text; ++next) {
            text += *next->text;
            next->text.reset();
        }
    });
    text += '\n';
    return text;
}

}  // namespace rigmill::x
