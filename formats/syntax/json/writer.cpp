#include "formats/syntax/json/writer.h"

#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill::json {

Writer& Writer::open(char opener, char closer) {
    token({&opener, 1});
    closers_ += closer;
    at_first_element_ = true;
    return *this;
}

Writer& Writer::end() {
    const bool on_own_line = !at_first_element_ && closers_.size() <= indented_levels_;
    const char closer = closers_.back();
    closers_.pop_back();
    if (on_own_line) start_line();
    text_ += closer;
    at_first_element_ = false;
    return *this;
}

Writer& Writer::key(std::string_view name) {
    string(name);
    text_ += indented_levels_ > 0 ? ": " : ":";
    after_key_ = true;
    return *this;
}

Writer& Writer::token(std::string_view text) {
    if (!std::exchange(after_key_, false) && !closers_.empty()) {
        if (!at_first_element_) text_ += ',';
        if (closers_.size() <= indented_levels_)
            start_line();
        else if (!at_first_element_ && indented_levels_ > 0)
            text_ += ' ';
    }
    at_first_element_ = false;
    text_ += text;
    return *this;
}

Writer& Writer::real(float number) {
    return token(std::isfinite(number) ? fmt::format("{}", number) : "null");
}

Writer& Writer::real(double number) {
    return token(std::isfinite(number) ? fmt::format("{}", number) : "null");
}

Writer& Writer::string(std::string_view text) {
    token("\"");
    for (const char c : to_utf8(text)) {
        const auto code = static_cast<unsigned char>(c);
        // JSON allows U+0080 to U+009F as they are, but a terminal obeys them.
        const bool is_upper_control = text_.back() == '\xC2' && code < 0xA0;
        if (is_upper_control) text_.pop_back();
        if (c == '"' || c == '\\') text_ += '\\';
        if (is_control(c) || is_upper_control)
            text_ += fmt::format("\\u{:04x}", code);
        else
            text_ += c;
    }
    text_ += '"';
    return *this;
}

void Writer::start_line() {
    text_ += '\n';
    text_.append(2 * closers_.size(), ' ');
}

}  // namespace rigmill::json
