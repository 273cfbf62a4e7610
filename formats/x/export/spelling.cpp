#include "formats/x/export/spelling.h"

#include <algorithm>

#include "formats/x/document.h"
#include "formats/x/export/names.h"
#include "lib/core/text.h"

namespace rigmill::x {

NameSpelling::NameSpelling(const WriteJob& job) : codepage_(job.scene.source.codepage) {
    const auto* source = job.source_document<Document>();
    Flavour flavour = source ? source->flavour : Flavour{};
    flavour.encoding = job.options.encoding.value_or(flavour.encoding);
    holds_any_script_ = !flavour.is_text();
    if (!source) return;
    for (const Object& object : source->objects) {
        if (object.kind == Object::Kind::comment || std::ranges::all_of(object.name, is_ascii))
            continue;
        holds_any_script_ = true;
        is_in_codepage_ = is_in_codepage_ || !is_utf8(object.name);
    }
}

std::string NameSpelling::spell(const std::string& name, std::string_view fallback) const {
    const std::string utf8 = to_utf8(name, codepage_);
    if (!holds_any_script_) return legal_name(utf8, fallback);
    std::string legal = legal_name_in_any_script(utf8, fallback);
    if (!is_in_codepage_ && is_utf8(name)) return legal;
    // A character may have two codes, and a game compares bytes.
    if (legal == utf8 && !is_utf8(name)) return name;
    const std::string encoded = from_utf8(legal, codepage_);
    return to_utf8(encoded, codepage_) == legal ? encoded : legal;
}

bool NameSpelling::loses_script(std::string_view name) const {
    return !holds_any_script_ && !std::ranges::all_of(name, is_ascii);
}

}  // namespace rigmill::x
