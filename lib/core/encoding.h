#pragma once

#include <string>
#include <string_view>

namespace rigmill {

/// Windows code page numbers.
constexpr int western_codepage = 1252;
constexpr int shift_jis_codepage = 932;

/// How a text file is saved, as far as its bytes tell. `bytes` is UTF-8 without a mark, or a
/// legacy code page.
enum class TextEncoding { bytes, utf8_with_mark, utf16_little, utf16_big };

/// Goes by the byte-order mark, or for UTF-16 without one by where the zero bytes fall.
TextEncoding detect_encoding(std::string_view file);

/// The text of a file, however it was saved: without a byte-order mark or trailing Ctrl-Z and
/// NULs, and with UTF-16 turned into UTF-8. The result views `file`, or `storage` if it had to be
/// converted.
std::string_view plain_text(std::string_view file, std::string& storage);

bool is_utf8(std::string_view text);
bool is_known_codepage(int codepage);

/// A name from a file as UTF-8: itself if it already is, or else decoded from `codepage`.
std::string to_utf8(std::string_view text, int codepage = western_codepage);

/// UTF-8 in a legacy code page. A character that the code page lacks becomes '?'.
std::string from_utf8(std::string_view text, int codepage = western_codepage);

/// to_utf8, with control characters spelt as \xNN so that they cannot drive a terminal.
std::string printable(std::string_view text, int codepage = western_codepage);

/// Ill-formed input becomes U+FFFD.
std::string utf16_to_utf8(std::u16string_view text);
std::u16string utf8_to_utf16(std::string_view text);

}  // namespace rigmill
