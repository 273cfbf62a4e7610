#pragma once

#include "formats/x/syntax/lexer.h"
#include "lib/core/bytes.h"

namespace rigmill::x {

class BinaryLexer final : public Lexer {
public:
    /// The body starts at `start`.
    BinaryLexer(std::string_view bytes, std::size_t start, const Flavour& flavour);

    Token next(Place place) override;
    std::optional<Guid> take_guid() override;
    void read_values(const Template& type, Values& values) override;
    void read_loose_values(Values& values) override;
    std::size_t offset() const override { return reader_.offset() - list_.size(); }
    void rewind(std::size_t offset) override;

private:
    class ValueReader;

    std::uint16_t peek_token() const;
    std::string_view take_counted(std::size_t element_size, std::string_view what);

    /// Makes `list_` hold a number, if one comes next.
    bool load_numbers();
    double take_number();

    ByteReader file_;
    ByteReader reader_;
    std::size_t real_size_;

    /// What is left of the current list. A run of values may span lists, and a list several runs.
    std::string_view list_;
    ValueKind list_kind_ = ValueKind::integer;
};

}  // namespace rigmill::x
