#include "lib/core/rules.h"

#include <algorithm>
#include <map>

#include "lib/core/folders.h"
#include "lib/core/text.h"
#include "tests/support/test.h"

namespace rigmill::test::catalogue {
namespace {

/// Whether the code before a string makes it the rule of a finding or an Error.
bool leads_to_a_rule(std::string_view code) {
    const std::string_view function = code.substr(code.rfind("\n}") + 1);
    code = trim(code);
    if (code.ends_with("return {")) return contains(function, "\nError ");
    return std::ranges::any_of(split_words("Error( error( warn( note( add( add({ leave_out("),
                               [&](std::string_view call) {
                                   return code.ends_with(call) && !code.ends_with("usage_error(");
                               });
}

/// Lower-case words with hyphens between them are taken for rules wherever they are, and single
/// words where a rule is expected.
std::vector<std::string> rules_used_in(std::string_view source) {
    constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyz0123456789-";
    std::vector<std::string> names;
    for (std::size_t at = 0; (at = source.find('"', at)) != std::string_view::npos;) {
        const std::size_t start = ++at;
        const std::size_t end = source.find_first_not_of(letters, start);
        const std::string_view word = source.substr(start, end - start);
        if (end == std::string_view::npos || source[end] != '"' || word.empty() ||
            !is_letter(word[0]) || word.ends_with('-'))
            continue;
        const std::string_view code = source.substr(0, start - 1);
        if (contains(code.substr(code.rfind('\n') + 1), "//")) continue;
        if (contains(word, "-") || leads_to_a_rule(code)) names.emplace_back(word);
    }
    return names;
}

TEST_CASE("the search for rules finds them in each kind of call") {
    CHECK(rules_used_in("}\nError f() {\n return {\"one\", {}}; warn(\n \"two\"); g(1, \"th-ree\");"
                        "h(\"no\"); flag(\"--no\"); // \"not-this\"\n") ==
          std::vector<std::string>{"one", "two", "th-ree"});
}

TEST_CASE("the catalogue has every rule that the source uses, and no other") {
    std::map<std::string, std::string> files_by_rule;
    for (const char* folder : {"lib", "formats", "cli"})
        for (const Path& file : files_below(project_path(folder)))
            if (!path_to_utf8(file.filename()).starts_with("rules_of_"))
                for (const std::string& name : rules_used_in(read_bytes(file)))
                    files_by_rule[name] = path_to_utf8(file);
    for (const char* no_rule : {"ignore-file", "look-at"}) files_by_rule.erase(no_rule);

    for (const auto& use : files_by_rule)
        CHECK_MESSAGE(find_rule(use.first), use.second, " uses '", use.first,
                      "', which lib/core/rules_of_*.cpp lack");
    for (const Rule& rule : all_rules())
        CHECK_MESSAGE(files_by_rule.contains(std::string(rule.name)), std::string(rule.name));
}

TEST_CASE("each name belongs to one rule, which --explain describes") {
    for (const Rule& rule : all_rules()) {
        for (const std::string_view name : {rule.name, rule.alias}) {
            if (name.empty()) continue;
            CHECK_MESSAGE(find_rule(name) == &rule, std::string(name), " is entered twice");
        }
    }
    for (const char* name : {"unsorted-keys", "key-order"})
        CHECK(contains(run({"lint", "--explain", name}).out, "Keys are out of order"));
    CHECK(run({"lint", "--explain", "dropped"}).out.starts_with("dropped (warning)"));
}

TEST_CASE("a set of rules takes a rule and its alias for one") {
    RuleSet rules;
    rules.insert("key-order");
    rules.insert("past-the-end");
    CHECK(rules.contains("unsorted-keys"));
    CHECK(rules.contains("time-past-end"));
    CHECK(!rules.contains("dropped"));
    CHECK(!rules.contains(""));
}

}  // namespace
}  // namespace rigmill::test::catalogue
