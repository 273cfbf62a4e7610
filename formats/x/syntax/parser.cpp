#include "formats/x/syntax/parser.h"

#include <fmt/core.h>

#include "formats/x/standard_templates.h"
#include "lib/core/text.h"

namespace rigmill::x {
namespace {

using Place = Lexer::Place;

/// Whether values that do not fit the template would make the model wrong. Other objects are kept
/// as they stand, with a warning.
bool must_fit(Meaning meaning) {
    using enum Meaning;
    return meaning == frame_matrix || meaning == mesh || meaning == normals ||
           meaning == texture_coords || meaning == vertex_colours || meaning == material_list ||
           meaning == material || meaning == decl_data || meaning == fvf_data ||
           meaning == skin_weights || meaning == animation_key;
}

/// Some exporters add numbers to these, which harms nothing.
bool tolerates_surplus(Meaning meaning) {
    return !must_fit(meaning) || meaning == Meaning::material || meaning == Meaning::material_list;
}

/// These end in their only array, so whatever follows it can only be more of the same.
bool is_one_array(Meaning meaning) {
    using enum Meaning;
    return meaning == texture_coords || meaning == vertex_colours || meaning == frame_matrix;
}

/// Exporters invented these, so no other program has them built in.
bool is_known_only_here(const Template& type) {
    using enum Meaning;
    return (type.meaning == normal_map_filename || type.meaning == bump_map_filename) &&
           needs_declaring(type);
}

class Parser {
public:
    Parser(Lexer& lexer, const Locator& locate, const Limits& limits, Document& document,
           Diagnostics& diagnostics)
        : lexer_(lexer),
          locate_(locate),
          limits_(limits),
          document_(document),
          diagnostics_(diagnostics),
          builder_(document) {}

    void parse() {
        for (Token token = next_item(); token.kind != Token::Kind::end; token = next_item()) {
            if (token.is('}'))
                close_object(token);
            else if (token.is('{'))
                parse_reference(token);
            else if (token.kind == Token::Kind::word &&
                     equals_ignoring_case(token.text, "template"))
                parse_template(token);
            else if (token.kind == Token::Kind::word)
                parse_object(token);
            else if (!token.is(';') && !token.is(','))
                fail(token, "an object, a reference or '}'");
        }
        if (!builder_.open_objects().empty())
            throw cut_short(lexer_.offset(), document_.objects[builder_.open_objects().back()]);
    }

private:
    Token next_item() {
        Token token = lexer_.next(Place::between_objects);
        check_size_of_tree();
        for (const std::string_view comment : lexer_.comments) add_comment(comment);
        lexer_.comments.clear();
        return token;
    }

    /// A block becomes comments of one line each, which every parser takes.
    void add_comment(std::string_view comment) {
        if (!comment.starts_with("/*"))
            return builder_.add({.kind = Object::Kind::comment, .name = std::string(comment)});
        for (const std::string_view line : split_lines(comment.substr(2, comment.size() - 4))) {
            if (trim(line).empty()) continue;
            check_size_of_tree();
            builder_.add({.kind = Object::Kind::comment, .name = "// " + std::string(trim(line))});
        }
    }

    void check_size_of_tree() const {
        limits_.check_bytes(
            (document_.objects.size() + lexer_.comments.size()) * (sizeof(Object) + sizeof(Values)),
            "the tree of objects");
    }

    /// Joins the words that come next, and leaves the token after them in `token`.
    std::string parse_name(Token& token, Place place) {
        std::string name;
        for (token = lexer_.next(place); token.kind == Token::Kind::word;
             token = lexer_.next(place))
            name += (name.empty() ? "" : " ") + token.text;
        return name;
    }

    void close_object(const Token& brace) {
        if (!builder_.open_objects().empty()) return builder_.close();
        diagnostics_.warn("syntax", locate_(brace.offset), "this '}' closes nothing");
    }

    void parse_reference(const Token& brace) {
        Object reference{.kind = Object::Kind::reference, .offset = brace.offset};
        Token token;
        reference.name = parse_name(token, Place::in_names);
        if (token.kind == Token::Kind::guid) {
            reference.guid = token.guid;
            token = lexer_.next(Place::in_names);
        }
        while (token.is(';')) token = lexer_.next(Place::in_names);
        if (!token.is('}')) fail(token, "the '}' of a reference");
        builder_.add(std::move(reference));
    }

    void parse_object(const Token& type_name) {
        Object object{.type_name = type_name.text, .offset = type_name.offset};
        Token token;
        object.name = parse_name(token, Place::in_names);
        if (!token.is('{')) fail(token, fmt::format("'{{' after '{}'", type_name.text));
        if (object.name.find(' ') != std::string::npos && document_.flavour.is_text())
            document_.strictness.warn(
                "x-name", locate_(object.offset),
                fmt::format("strict parsers take no blank in a name such as '{}'", object.name));
        object.guid = lexer_.take_guid();
        object.type = templates_.find(object.type_name);
        if (!object.type || is_known_only_here(*object.type))
            document_.strictness.warn(
                "x-undeclared-type", locate_(object.offset),
                fmt::format("only a program that registers the template {} can read this file",
                            object.type_name));
        if (object.type && !object.type->is_usable) object.type = nullptr;
        const auto values = std::make_shared<Values>();
        if (!object.type || !lexer_.put_off_values(object.type, values))
            *values = parse_values(object);
        object.values = values;

        if (builder_.open_objects().size() >= limits_.max_depth)
            limits_.check_depth(builder_.open_objects().size() + 1, "objects within objects");
        builder_.open(std::move(object));
    }

    Values parse_values(Object& object) {
        const std::size_t start = lexer_.offset();
        Values values;
        try {
            if (object.type) lexer_.read_values(*object.type, values);
        } catch (const Mismatch& mismatch) {
            if (mismatch.at_end_of_file) throw cut_short(mismatch.offset, object);
            if (must_fit(object.meaning()) && reread_without_surplus(object, start, values))
                return values;
            report_misfit(object, mismatch, must_fit(object.meaning()));
            lexer_.rewind(start);
            values = {};
            object.type = nullptr;
        }
        const std::size_t end = lexer_.offset();
        lexer_.read_loose_values(values);
        if (!object.type || values.loose.empty()) return values;
        const bool is_fatal = !tolerates_surplus(object.meaning());
        if (!is_fatal || !reread_without_surplus(object, start, values))
            report_misfit(object, {end, "there are more values than its counts call for"},
                          is_fatal);
        return values;
    }

    /// Reads the object's values again from `start`, if it is plain which ones are too many.
    bool reread_without_surplus(const Object& object, std::size_t start, Values& values) {
        if (!lexer_.may_have_surplus()) return false;
        const bool only_runs_over = !values.loose.empty() && is_one_array(object.meaning());
        lexer_.rewind(start);
        values = {};
        if (!lexer_.read_values_by_separators(*object.type, values)) {
            if (!only_runs_over) return false;
            lexer_.rewind(start);
            values = {};
            lexer_.read_values(*object.type, values);
            Values dropped;
            lexer_.read_loose_values(dropped);
        }
        diagnostics_.warn("wrong-count", locate_(object.offset),
                          fmt::format("in {}, an array has more values than its count calls for; "
                                      "the surplus is left out",
                                      describe(object)));
        return true;
    }

    void report_misfit(const Object& object, const Mismatch& mismatch, bool fatal) {
        const std::string message = fmt::format("in {}, {}", describe(object), mismatch.problem);
        if (!fatal) return diagnostics_.warn("wrong-count", locate_(mismatch.offset), message);
        throw Error(
            "wrong-count", locate_(mismatch.offset), message,
            fmt::format("a count is wrong or a value is damaged in the object that starts {}",
                        start_of(object)));
    }

    void parse_template(const Token& keyword) {
        Token token;
        Template type{.name = parse_name(token, Place::in_template)};
        if (!token.is('{') || type.name.empty()) fail(token, "a name and '{' after 'template'");
        type.guid = lexer_.take_guid();
        for (token = next_in_template(); !token.is('}'); token = next_in_template()) {
            if (token.is('['))
                parse_child_types(type);
            else if (!token.is(';'))
                type.members.push_back(parse_member(token));
        }
        const TemplatePtr declared = templates_.declare(std::move(type));
        if (!declared->is_usable)
            document_.strictness.warn(
                "x-undeclared-type", locate_(keyword.offset),
                fmt::format("the template {} has an unknown type or size", declared->name));
        builder_.add(
            {.kind = Object::Kind::declaration, .type = declared, .offset = keyword.offset});
    }

    Member parse_member(Token token) {
        if (equals_ignoring_case(token.text, "array")) token = next_in_template();
        if (token.kind != Token::Kind::word) fail(token, "the type of a member");
        Member member{.type = token.text};
        member.name = parse_name(token, Place::in_template);
        for (; token.is('['); token = next_in_template()) {
            member.sizes.push_back(parse_name(token, Place::in_template));
            if (!token.is(']')) fail(token, "']' after the size of an array");
        }
        if (!token.is(';')) fail(token, "';' after a member");
        return member;
    }

    void parse_child_types(Template& type) {
        for (Token token = next_in_template(); !token.is(']'); token = next_in_template()) {
            if (token.kind == Token::Kind::word && token.text.starts_with('.'))
                type.is_open = true;
            else if (token.kind == Token::Kind::word)
                type.child_types.push_back({token.text, lexer_.take_guid()});
            else if (!token.is(','))
                fail(token, "a type or ']'");
        }
    }

    Token next_in_template() { return lexer_.next(Place::in_template); }

    std::string start_of(const Object& object) const {
        const Location where = locate_(object.offset);
        return where.line > 0 ? fmt::format("on line {}", where.line)
                              : fmt::format("at offset {:#x}", object.offset);
    }

    Error cut_short(std::size_t offset, const Object& within) const {
        return {"truncated", locate_(offset),
                fmt::format("the file ends within {}, which starts {}", describe(within),
                            start_of(within))};
    }

    [[noreturn]] void fail(const Token& found, std::string_view wanted) const {
        const Location where = locate_(found.offset);
        if (found.kind == Token::Kind::end)
            throw Error("truncated", where, fmt::format("expected {} but the file ends", wanted));
        const std::string what = found.kind == Token::Kind::value  ? "a value"
                                 : found.kind == Token::Kind::guid ? "a GUID"
                                                                   : "'" + found.text + "'";
        throw Error("syntax", where, fmt::format("expected {} but found {}", wanted, what));
    }

    Lexer& lexer_;
    const Locator& locate_;
    const Limits& limits_;
    Document& document_;
    Diagnostics& diagnostics_;
    DocumentBuilder builder_;
    TemplateTable templates_{find_standard_template};
};

}  // namespace

void parse_objects(Lexer& lexer, const Locator& locate, const Limits& limits, Document& document,
                   Diagnostics& diagnostics) {
    Parser(lexer, locate, limits, document, diagnostics).parse();
}

}  // namespace rigmill::x
