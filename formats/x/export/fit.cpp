#include "formats/x/export/fit.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <unordered_set>

#include <fmt/core.h>

#include "formats/x/export/names.h"
#include "formats/x/standard_templates.h"
#include "lib/core/finite.h"
#include "lib/core/names.h"
#include "lib/core/text.h"

namespace rigmill::x {
namespace {

void add_declaration(const TemplatePtr& type, std::unordered_set<std::string>& declared,
                     std::vector<Object>& declarations) {
    if (!type || !needs_declaring(*type) || !declared.insert(to_lower(type->name)).second) return;
    for (const Member& member : type->members)
        add_declaration(member.nested, declared, declarations);
    declarations.push_back(
        {.kind = Object::Kind::declaration, .type = type, .end = count_of(declarations) + 1});
}

/// Values are shared with the source, so a change is made to a copy.
template <class Change>
void change_values(Object& object, Change change) {
    auto values = std::make_shared<Values>(*object.values);
    change(*values);
    object.values = std::move(values);
}

/// A binary file may name its objects with any bytes.
void make_names_legal(Document& document, Diagnostics& diagnostics) {
    const auto is_named = [](const Object& object) {
        return object.kind != Object::Kind::comment && !object.name.empty();
    };
    UniqueNames taken;
    for (const Object& object : document.objects)
        if (is_named(object) && is_legal_but_for_script(object.name)) taken.claim(object.name);

    std::unordered_map<std::string, std::string> renamed;
    for (Object& object : document.objects) {
        if (!is_named(object) || is_legal_but_for_script(object.name)) continue;
        std::string& name = renamed[object.name];
        if (name.empty()) {
            name = taken.claim(legal_name(object.name, "object"));
            diagnostics.warn("renamed", {},
                             fmt::format("text cannot hold the name '{}', so it is now '{}'",
                                         object.name, name));
        }
        object.name = name;
    }
    for (Object& object : document.objects) {
        const Meaning meaning = object.meaning();
        const bool has_names = meaning == Meaning::skin_weights || meaning == Meaning::morph_set ||
                               meaning == Meaning::uv_animation;
        if (renamed.empty() || !has_names) continue;
        change_values(object, [&](Values& values) {
            values.spellings.clear();
            for (std::string& name : values.strings)
                if (renamed.contains(name)) name = renamed[name];
        });
    }
}

/// Other programs know a type by these words, so they cannot be changed as an object's name can.
void require_plain_types(const Document& document) {
    const auto require_word = [](std::string_view word, bool may_be_number = false) {
        const auto is_plain = [](char c) {
            return is_letter(c) || is_digit(c) || c == '_' || c == '-' || c == '.' || !is_ascii(c);
        };
        if (!word.empty() && word[0] != '.' && std::ranges::all_of(word, is_plain) &&
            (may_be_number || !parse_number(word.substr(0, word.find('-', 1)))))
            return;
        throw Error("bad-name", {}, fmt::format("text cannot hold the word '{}' of a type", word),
                    "--encoding bin keeps it");
    };
    for (const Object& object : document.objects) {
        if (object.kind == Object::Kind::data) require_word(object.type_name);
        if (object.kind != Object::Kind::declaration) continue;
        require_word(object.type->name);
        for (const Template::ChildType& child : object.type->child_types) require_word(child.name);
        for (const Member& member : object.type->members) {
            require_word(member.type);
            if (!member.name.empty()) require_word(member.name, true);
            for (const std::string& size : member.sizes) require_word(size, true);
        }
    }
}

void fit_values_to_text(Object& object, bool was_text, Diagnostics& diagnostics) {
    const auto is_barred = [](char c) { return c == '"' || (is_control(c) && c != '\t'); };
    const auto is_unfit = [&](const std::string& text) {
        return std::ranges::any_of(text, is_barred);
    };
    if (object.values->spellings.empty() && std::ranges::any_of(object.values->strings, is_unfit)) {
        change_values(object, [&](Values& values) {
            for (std::string& text : values.strings) {
                text.erase(text.find_last_not_of('\0') + 1);
                if (is_unfit(text))
                    diagnostics.warn("renamed", {},
                                     fmt::format("text cannot hold the quotes or control codes in "
                                                 "'{}', so they are now underscores",
                                                 text));
                std::ranges::replace_if(text, is_barred, '_');
            }
        });
    }
    if (was_text || all_finite(std::span(object.values->reals))) return;
    diagnostics.warn("not-finite", {},
                     "text has no way to write infinity or NaN, so they are now 0");
    change_values(object, [](Values& values) {
        std::ranges::replace_if(
            values.reals, [](float real) { return !std::isfinite(real); }, 0.0f);
        std::ranges::replace_if(
            values.exact_reals, [](double real) { return !std::isfinite(real); }, 0.0);
    });
}

void narrow_floats(Object& object, const Flavour& flavour, const Flavour& source,
                   Diagnostics& diagnostics) {
    const Values& values = *object.values;
    const bool is_declared_wide = !object.type || object.type->has_doubles;
    if (values.exact_reals.empty() || (is_declared_wide && flavour.is_text())) return;
    // The FLOAT members of a text file were never more than floats, whatever its header says.
    const bool were_doubles = !source.is_text() || (object.type && object.type->has_doubles);
    if (were_doubles && !std::ranges::equal(values.reals, values.exact_reals))
        diagnostics.warn("quantised", {}, "64-bit floats were rounded to 32 bits",
                         "--float 64 keeps them");
    if (flavour.is_text())
        change_values(object, [](Values& narrow) { narrow.exact_reals.clear(); });
}

}  // namespace

void declare_templates(Document& document) {
    std::unordered_set<std::string> declared;
    std::vector<Object> declarations;
    for (const Object& object : document.objects) {
        if (object.kind == Object::Kind::declaration)
            declared.insert(to_lower(object.type->name));
        else
            add_declaration(object.type, declared, declarations);
    }
    for (Object& object : document.objects) object.end += count_of(declarations);
    document.objects.insert(document.objects.begin(), declarations.begin(), declarations.end());
}

void fit_to_flavour(Document& document, const Flavour* source, Diagnostics& diagnostics) {
    const Flavour& flavour = document.flavour;
    const bool was_text = source && source->is_text();
    if (source && !was_text && flavour.is_text()) {
        require_plain_types(document);
        make_names_legal(document, diagnostics);
    }

    bool has_comments = false;
    for (Object& object : document.objects) {
        has_comments = has_comments || object.kind == Object::Kind::comment;
        if (object.kind != Object::Kind::data) continue;
        if (flavour.is_text()) fit_values_to_text(object, was_text, diagnostics);
        if (source && flavour.float_bits == 32)
            narrow_floats(object, flavour, *source, diagnostics);
    }
    if (has_comments && !flavour.is_text())
        diagnostics.note("dropped", {}, "dropped the comments: binary .X has no place for them");
}

}  // namespace rigmill::x
