#include "formats/x/syntax/binary_tokens.h"
#include "formats/x/syntax/encode.h"
#include "formats/x/syntax/header.h"
#include "formats/x/syntax/walk.h"
#include "lib/core/bytes.h"
#include "lib/core/text.h"

namespace rigmill::x {
namespace {

void put_symbols(ByteWriter& out, std::string_view symbols) {
    for (const char symbol : symbols) out.write(token::of_symbol(symbol));
}

void put_counted(ByteWriter& out, std::uint16_t code, std::string_view text) {
    out.write(code);
    out.write(count_of(text));
    out.append(text);
}

void put_name(ByteWriter& out, std::string_view name) {
    if (!name.empty()) put_counted(out, token::name, name);
}

void put_guid(ByteWriter& out, const std::optional<Guid>& guid) {
    if (!guid) return;
    out.write(token::guid);
    out.write(*guid);
}

/// Writes one object's values as Microsoft's writer does: each run of one kind is one list.
class ListPacker {
public:
    ListPacker(ByteWriter& out, const Values& values, int float_bits)
        : out_(out), values_(values), float_bits_(float_bits) {}

    void pack(const Template* type) {
        if (type) walk_values(*type, *this);
        for (const char item : values_.loose) {
            if (item == Values::negative_integer)
                run(ValueKind::integer, 1);
            else if (item != ';' && item != ',')
                run(static_cast<ValueKind>(item), 1);
        }
        flush();
    }

    std::uint32_t size() {
        run(ValueKind::integer, 1);
        return values_.integers[integer_ + pending_ - 1];
    }

    void run(ValueKind kind, std::uint64_t count) {
        if (count > 0 && kind != kind_) {
            flush();
            kind_ = kind;
        }
        pending_ += count;
    }

    template <class Walk>
    void expect(std::uint64_t /*count*/, Walk&& walk) {
        walk();
    }

private:
    void flush() {
        const std::size_t count = std::exchange(pending_, 0);
        if (kind_ == ValueKind::string) {
            for (std::size_t i = 0; i < count; ++i) {
                put_counted(out_, token::string, values_.strings[string_++]);
                put_symbols(out_, ";");
            }
        } else if (count > 0) {
            out_.write(kind_ == ValueKind::integer ? token::integer_list : token::float_list);
            out_.write(static_cast<std::uint32_t>(count));
            put_numbers(count);
        }
    }

    void put_numbers(std::size_t count) {
        if (kind_ == ValueKind::integer) {
            out_.write_array(std::span(values_.integers).subspan(integer_, count));
            integer_ += count;
            return;
        }
        const auto reals = std::span(values_.reals).subspan(real_, count);
        if (float_bits_ == 32)
            out_.write_array(reals);
        else if (values_.exact_reals.empty())
            out_.write_array(std::vector<double>(reals.begin(), reals.end()));
        else
            out_.write_array(std::span(values_.exact_reals).subspan(real_, count));
        real_ += count;
    }

    ByteWriter& out_;
    const Values& values_;
    int float_bits_;
    ValueKind kind_ = ValueKind::integer;
    std::size_t pending_ = 0;
    std::size_t integer_ = 0;
    std::size_t real_ = 0;
    std::size_t string_ = 0;
};

void put_member(ByteWriter& out, const Member& member) {
    if (!member.sizes.empty()) out.write(token::keyword_array);
    if (const Primitive* primitive = primitive_named(member.type))
        out.write(primitive->token);
    else
        put_name(out, member.type);
    put_name(out, member.name);
    for (const std::string& size : member.sizes) {
        put_symbols(out, "[");
        if (const auto number = parse_number(size); number && *number >= 0 && *number < 0x1p32) {
            out.write(token::integer);
            out.write(static_cast<std::uint32_t>(*number));
        } else {
            put_name(out, size);
        }
        put_symbols(out, "]");
    }
    put_symbols(out, ";");
}

void put_declaration(ByteWriter& out, const Template& type) {
    out.write(token::keyword_template);
    put_name(out, type.name);
    put_symbols(out, "{");
    put_guid(out, type.guid);
    for (const Member& member : type.members) put_member(out, member);
    if (type.is_open) {
        put_symbols(out, "[...]");
    } else if (!type.child_types.empty()) {
        put_symbols(out, "[");
        for (const Template::ChildType& child : type.child_types) {
            put_name(out, child.name);
            put_guid(out, child.guid);
        }
        put_symbols(out, "]");
    }
    put_symbols(out, "}");
}

void put_object(ByteWriter& out, const Object& object, int float_bits) {
    if (object.kind == Object::Kind::declaration) {
        put_declaration(out, *object.type);
    } else if (object.kind == Object::Kind::reference) {
        put_symbols(out, "{");
        put_name(out, object.name);
        put_guid(out, object.guid);
        put_symbols(out, "}");
    } else if (object.kind == Object::Kind::data) {
        put_counted(out, token::name, object.type_name);
        put_name(out, object.name);
        put_symbols(out, "{");
        put_guid(out, object.guid);
        ListPacker(out, *object.values, float_bits).pack(object.type.get());
    }
}

}  // namespace

std::string encode_binary(const Document& document) {
    ByteWriter out;
    out.append(header_text(document.flavour));
    for_each_object(
        document,
        [&](const Object& object, std::size_t /*depth*/) {
            put_object(out, object, document.flavour.float_bits);
        },
        [&](std::size_t /*depth*/) { put_symbols(out, "}"); });
    return out.finish();
}

}  // namespace rigmill::x
