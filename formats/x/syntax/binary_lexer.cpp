#include "formats/x/syntax/binary_lexer.h"

#include <cmath>

#include <fmt/core.h>

#include "formats/x/syntax/binary_tokens.h"
#include "formats/x/syntax/walk.h"

namespace rigmill::x {
namespace {

constexpr std::uint16_t no_token = 0xFFFF;

template <class T>
T pop_front(std::string_view& bytes) {
    T value;
    std::memcpy(&value, bytes.data(), sizeof(T));
    bytes.remove_prefix(sizeof(T));
    return value;
}

std::string_view keyword_of(std::uint16_t code) {
    if (code == token::keyword_template) return "template";
    if (code == token::keyword_array) return "array";
    if (code == token::keyword_void) return "VOID";
    const Primitive* primitive = primitive_of_token(code);
    return primitive ? primitive->name : "";
}

}  // namespace

class BinaryLexer::ValueReader {
public:
    ValueReader(BinaryLexer& lexer, Values& values) : lexer_(lexer), values_(values) {}

    std::uint32_t size() {
        run(ValueKind::integer, 1);
        return values_.integers.back();
    }

    [[gnu::flatten]] void run(ValueKind kind, std::uint64_t count) {
        const bool in_list = kind == lexer_.list_kind_ && count <= lexer_.list_.size() / 4;
        if (in_list && kind == ValueKind::integer)
            take(values_.integers, count);
        else if (in_list && lexer_.real_size_ == 4)
            take(values_.reals, count);
        else
            run_across_lists(kind, count);
    }

    /// Faces that lie in one list of the file are copied at once.
    void integer_lists(std::uint64_t count) {
        while (count > 0) {
            run(ValueKind::integer, size());
            --count;
            if (lexer_.list_kind_ != ValueKind::integer) continue;
            std::string_view rest = lexer_.list_;
            for (; count > 0 && !rest.empty(); --count) {
                std::string_view corners = rest;
                const std::size_t corner_count = pop_front<std::uint32_t>(corners);
                if (corner_count > corners.size() / 4) break;
                rest = corners.substr(4 * corner_count);
            }
            take(values_.integers, (lexer_.list_.size() - rest.size()) / 4);
        }
    }

    template <class Walk>
    void expect(std::uint64_t count, Walk&& walk) {
        reserve_like_first(values_, count, (lexer_.reader_.remaining() + lexer_.list_.size()) / 4,
                           walk);
    }

private:
    template <class T>
    void take(std::vector<T>& array, std::size_t count) {
        constexpr std::size_t worth_a_copy = 8;
        if (count < worth_a_copy) {
            for (; count > 0; --count) array.push_back(pop_front<T>(lexer_.list_));
            return;
        }
        array.resize(array.size() + count);
        std::memcpy(&array[array.size() - count], lexer_.list_.data(), count * sizeof(T));
        lexer_.list_.remove_prefix(count * sizeof(T));
    }

    [[gnu::noinline]] void run_across_lists(ValueKind kind, std::uint64_t count) {
        while (count > 0) {
            if (kind == ValueKind::string) {
                string();
                --count;
                continue;
            }
            if (!lexer_.load_numbers()) fail_expecting("a number");
            const std::size_t at_hand = std::min<std::uint64_t>(count, lexer_.list_.size() / 4);
            if (kind == lexer_.list_kind_ &&
                (kind == ValueKind::integer || lexer_.real_size_ == 4)) {
                run(kind, at_hand);
                count -= at_hand;
            } else {
                converted_number(kind);
                --count;
            }
        }
    }

    void converted_number(ValueKind kind) {
        const double value = lexer_.take_number();
        if (kind == ValueKind::real) {
            if (lexer_.real_size_ == 8) values_.exact_reals.push_back(value);
            values_.reals.push_back(static_cast<float>(value));
        } else if (value == std::floor(value) && value >= 0 && value < 0x1p32) {
            values_.integers.push_back(static_cast<std::uint32_t>(value));
        } else {
            fail_expecting("a whole number");
        }
    }

    void string() {
        if (lexer_.load_numbers() || lexer_.peek_token() != token::string)
            fail_expecting("a string");
        lexer_.reader_.read<std::uint16_t>();
        values_.strings.emplace_back(lexer_.take_counted(1, "characters"));
    }

    [[noreturn]] void fail_expecting(std::string_view wanted) const {
        if (lexer_.list_.empty() && lexer_.peek_token() == no_token)
            throw Mismatch{lexer_.offset(), "the file ends", true};
        throw Mismatch{lexer_.offset(), fmt::format("expected {}", wanted)};
    }

    BinaryLexer& lexer_;
    Values& values_;
};

BinaryLexer::BinaryLexer(std::string_view bytes, std::size_t start, const Flavour& flavour)
    : file_(bytes),
      reader_(bytes.substr(start), start),
      real_size_(flavour.float_bits == 64 ? 8 : 4) {}

Token BinaryLexer::next(Place place) {
    while (peek_token() == token::padding) reader_.read<std::uint16_t>();
    Token found{.offset = offset()};
    if (reader_.at_end() || reader_.rest() == std::string_view("\0", 1)) return found;

    const auto code = reader_.read<std::uint16_t>("a token");
    found.kind = Token::Kind::word;
    if (code == token::name) {
        found.text = until_nul(take_counted(1, "characters"));
    } else if (code == token::integer && place == Place::in_template) {
        found.text = std::to_string(reader_.read<std::uint32_t>("a size"));
    } else if (code == token::guid) {
        found.kind = Token::Kind::guid;
        found.guid = reader_.read<Guid>("a GUID");
    } else if (code < token::first_symbol) {
        found.kind = Token::Kind::value;
    } else if (code < token::first_symbol + token::symbols.size()) {
        found.text.assign(1, token::symbols[code - token::first_symbol]);
        if (found.text != ".") found.kind = Token::Kind::symbol;
    } else {
        found.text = keyword_of(code);
        if (found.text.empty())
            throw Error("syntax", at_offset(found.offset),
                        fmt::format("there is no token {}", code));
    }
    return found;
}

std::optional<Guid> BinaryLexer::take_guid() {
    if (peek_token() != token::guid) return std::nullopt;
    return next(Place::in_names).guid;
}

void BinaryLexer::read_values(const Template& type, Values& values) {
    ValueReader reader(*this, values);
    walk_values(type, reader);
}

void BinaryLexer::read_loose_values(Values& values) {
    for (;; values.loose += ';') {
        if (!load_numbers()) {
            if (peek_token() != token::string) return;
            ValueReader(*this, values).run(ValueKind::string, 1);
            values.loose += static_cast<char>(ValueKind::string);
        } else if (list_kind_ == ValueKind::real) {
            add_loose_real(values, take_number());
        } else {
            values.integers.push_back(pop_front<std::uint32_t>(list_));
            values.loose += static_cast<char>(ValueKind::integer);
        }
    }
}

void BinaryLexer::rewind(std::size_t offset) {
    reader_ = file_.at(static_cast<std::int64_t>(offset), "an object");
    list_ = {};
}

std::uint16_t BinaryLexer::peek_token() const {
    std::string_view rest = reader_.rest();
    return rest.size() < 2 ? no_token : pop_front<std::uint16_t>(rest);
}

std::string_view BinaryLexer::take_counted(std::size_t element_size, std::string_view what) {
    const std::uint64_t count = reader_.read<std::uint32_t>("a count");
    if (count * element_size > reader_.remaining())
        reader_.checked_count(static_cast<std::int64_t>(count), element_size, what);
    return reader_.take(count * element_size);
}

bool BinaryLexer::load_numbers() {
    while (list_.empty()) {
        const std::uint16_t code = peek_token();
        const bool is_gap = code == token::of_symbol(';') || code == token::of_symbol(',') ||
                            code == token::padding;
        if (!is_gap && code != token::integer && code != token::integer_list &&
            code != token::float_list)
            return false;
        reader_.read<std::uint16_t>();
        list_kind_ = code == token::float_list ? ValueKind::real : ValueKind::integer;
        if (code == token::integer) list_ = reader_.take(4, "an integer");
        if (code == token::integer_list) list_ = take_counted(4, "integers");
        if (code == token::float_list) list_ = take_counted(real_size_, "floats");
    }
    return true;
}

double BinaryLexer::take_number() {
    if (list_kind_ == ValueKind::integer) return pop_front<std::int32_t>(list_);
    return real_size_ == 4 ? pop_front<float>(list_) : pop_front<double>(list_);
}

}  // namespace rigmill::x
