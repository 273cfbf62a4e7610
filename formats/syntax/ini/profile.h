#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>

#include "formats/syntax/ini/document.h"

namespace rigmill::ini {

/// What Windows finds under one heading. Letter case does not count, and of repeated keys the first
/// does.
class Section {
public:
    Section() = default;
    Section(const Document& document, std::span<const Line> lines);

    /// From the heading up to the next one. Empty if the file has no such section.
    std::span<const Line> lines() const { return lines_; }

    /// Null if the key is absent or has no '='.
    const Line* find(std::string_view key) const;

    /// GetPrivateProfileString, into a buffer for `longest` characters. The result is UTF-8.
    std::string get_string(std::string_view key, std::string_view fallback,
                           std::size_t longest) const;

    /// GetPrivateProfileInt.
    std::int32_t get_int(std::string_view key, std::int32_t fallback) const;

private:
    const Document* document_ = nullptr;
    std::span<const Line> lines_;
    std::unordered_map<std::string, const Line*> keys_;
};

/// The sections of a document, which must outlive it. Of repeated sections only the first exists.
class Profile {
public:
    explicit Profile(const Document& document);

    const std::vector<Section>& sections() const { return sections_; }

    /// By its name in UTF-8. An empty section if there is none.
    const Section& section(std::string_view name) const;

private:
    std::vector<Section> sections_;
    std::unordered_map<std::string, std::size_t> by_name_;
    Section absent_;
};

/// Without a pair of matching quotes around it.
std::string_view unquoted(std::string_view value);

/// The part of a document's text that a buffer for `longest` characters takes.
std::string_view cut_to(std::string_view text, std::size_t longest, const Storage& storage);

/// A number read from the front of some text, and the text that was left over.
template <class T>
struct Scanned {
    T value{};
    std::string_view rest;
};

/// As GetPrivateProfileInt: a sign, "0x", "0o" or "0b", then digits, modulo 2^32. Nothing if there
/// is no digit, which the call gives as 0.
std::optional<Scanned<std::int32_t>> scan_integer(std::string_view text);

/// As sscanf's "%g". Nothing if there is no number, or none that a float can hold.
std::optional<Scanned<double>> scan_number(std::string_view text);

/// A value as it must be written to be read back: in quotes if its ends would be trimmed. Throws an
/// Error if it has a line break or a NUL, which no spelling can hold.
std::string spelt_value(std::string_view value);

}  // namespace rigmill::ini
