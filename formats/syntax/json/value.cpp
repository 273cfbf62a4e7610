#include "formats/syntax/json/value.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill::json {

bool Value::boolean() const {
    if (kind_ != Kind::boolean) throw mismatch("true or false");
    return equals_ignoring_case(text_, "true");
}

double Value::number() const {
    if (kind_ != Kind::number) throw mismatch("a number");
    return parse_number(text_).value_or(0);
}

double Value::number(double least, double most) const {
    if (kind_ != Kind::number || number() < least || number() > most)
        throw mismatch(fmt::format("a number from {:g} to {:g}", least, most));
    return number();
}

std::int64_t Value::integer(std::int64_t least, std::int64_t most) const {
    const double value = kind_ == Kind::number ? number() : std::nan("");
    const bool whole = value == std::floor(value) && std::abs(value) <= 0x1p53;
    if (!whole || value < static_cast<double>(least) || value > static_cast<double>(most))
        throw mismatch(fmt::format("a whole number from {} to {}", least, most));
    return static_cast<std::int64_t>(value);
}

glm::vec3 Value::vector(double least, double most, std::string_view wanted) const {
    if (kind_ != Kind::array || children_.size() != 3) throw mismatch(wanted);
    glm::vec3 numbers(0);
    for (int i = 0; i < 3; ++i) numbers[i] = static_cast<float>(children_[i].number(least, most));
    return numbers;
}

const std::string& Value::string() const {
    if (kind_ != Kind::string) throw mismatch("text in quotes");
    return text_;
}

const std::vector<Value>& Value::elements() const {
    if (kind_ != Kind::array) throw mismatch("a list in [ ]");
    return children_;
}

const std::vector<Value>& Value::members() const {
    if (kind_ != Kind::object) throw mismatch("an object in { }");
    return children_;
}

const Value* Value::find(std::string_view key) const {
    for (const Value& member : members())
        if (equals_ignoring_case(member.key_, key)) return &member;
    return nullptr;
}

const Value& Value::at(std::string_view key) const {
    if (const Value* member = find(key)) return *member;
    throw Error("missing-key", where(), fmt::format("this object needs the key '{}'", key));
}

void Value::refuse_unknown_keys(std::span<const std::string> known) const {
    constexpr std::size_t most_worth_listing = 12;
    for (const Value& member : members()) {
        const auto is_it = [&](const auto& key) { return equals_ignoring_case(key, member.key_); };
        if (std::ranges::any_of(known, is_it)) continue;

        const std::string listing =
            known.size() <= most_worth_listing ? "the keys here are " + join(known, ", ") : "";
        throw Error("unknown-key", member.where_key(),
                    fmt::format("unknown key '{}'", printable(member.key_)),
                    spelling_hint(member.key_, known, listing));
    }
}

Error Value::mismatch(std::string_view wanted, std::string hint) const {
    constexpr std::size_t longest_worth_quoting = 60;
    std::string found = printable(text_);
    if (kind_ == Kind::string) found = '"' + found + '"';
    if (text_.size() > longest_worth_quoting) found = "what is here";
    if (kind_ == Kind::array) found = "a list of " + counted(children_.size(), "value");
    if (kind_ == Kind::object) found = "an object";
    const std::string subject = key_.empty() ? "this" : "'" + printable(key_) + "'";
    return {"wrong-value", where(), fmt::format("{} must be {}, not {}", subject, wanted, found),
            std::move(hint)};
}

}  // namespace rigmill::json
