#include "cli/jobs/report.h"

#include <algorithm>
#include <cstdint>

#include <fmt/core.h>

#include "cli/jobs/job_paths.h"
#include "cli/lint/inputs.h"
#include "cli/lint/reports.h"
#include "formats/syntax/json/writer.h"
#include "lib/core/file_identity.h"

namespace rigmill::cli {
namespace {

bool is_named_like_a_page(const Path& file) {
    return extension_of(file) == "html" || extension_of(file) == "htm";
}

std::string jpeg_data_uri(std::string_view bytes) {
    constexpr std::string_view digits =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string text = "data:image/jpeg;base64,";
    for (std::size_t at = 0; at < bytes.size(); at += 3) {
        const std::string_view group = bytes.substr(at, 3);
        std::uint32_t bits = 0;
        for (std::size_t i = 0; i < group.size(); ++i)
            bits |= std::uint32_t{static_cast<std::uint8_t>(group[i])} << (16 - 8 * i);
        for (std::size_t i = 0; i < 4; ++i)
            text += i <= group.size() ? digits[(bits >> (18 - 6 * i)) & 63] : '=';
    }
    return text;
}

void put_account(json::Writer& json, const Account& account, bool with_picture) {
    const JobResult& result = account.result;
    json.begin_object()
        .field("input", account.input)
        .field("label", account.label)
        .field("status", account.status == Account::Status::failed ? "failed"
                         : account.status == Account::Status::done ? "done"
                                                                   : "up_to_date")
        .field("bytes_read", result.bytes_read);
    json.key("outputs").begin_array();
    for (const JobResult::File& file : result.outputs)
        json.begin_object().field("file", file.path).field("bytes", file.size).end();
    json.end().key("model").verbatim(result.model.empty() ? "null" : result.model);
    json.key("findings").begin_array();
    for (const Diagnostic& finding : result.findings) {
        lint::put_fields_of(finding, json.begin_object());
        json.end();
    }
    json.end();
    if (with_picture && !result.picture.empty())
        json.field("picture", jpeg_data_uri(result.picture));
    json.end();
}

void put_rule_tally(json::Writer& json, const RuleTally& tally) {
    const Rule* rule = find_rule(tally.rule);
    json.begin_object()
        .field("rule", tally.rule)
        .field("level", to_string(tally.level))
        .field("models", tally.jobs)
        .field("summary", rule ? rule->summary : "")
        .field("explanation", rule ? rule->explanation : "");
    json.key("flags").begin_array();
    for (const std::string& flag : tally.flags) json.value(flag);
    json.end().end();
}

std::string report_as_json(const std::string& title, std::span<const Account> accounts,
                           std::span<const PassedOver> passed_over, bool with_pictures) {
    std::vector<const Account*> listed;
    for (const Account& account : accounts)
        if (account.status == Account::Status::failed) listed.push_back(&account);
    for (const Account& account : accounts)
        if (account.status == Account::Status::done ||
            account.status == Account::Status::up_to_date)
            listed.push_back(&account);

    json::Writer json;
    json.begin_object()
        .field("version", report_version)
        .field("rigmill", RIGMILL_VERSION)
        .field("title", title);
    json.key("rules").begin_array();
    for (const RuleTally& tally : tally_rules(listed)) put_rule_tally(json, tally);
    json.end().key("models").begin_array();
    for (const Account* account : listed) put_account(json, *account, with_pictures);
    json.end().key("passed_over").begin_array();
    for (const PassedOver& passed : passed_over)
        json.begin_object()
            .field("file", path_to_utf8(passed.file))
            .field("reason", reason_text(passed.reason))
            .end();
    return json.end().end().finish();
}

std::string page_with(std::string_view data) {
    constexpr std::string_view slot = "{{report}}";
    const std::string_view page = report_page();
    const std::size_t at = page.find(slot);
    std::string text(page.substr(0, at));
    // Without a '<', no name can end the element that holds the data.
    for (const char c : data) text += c == '<' ? "\\u003c" : std::string_view(&c, 1);
    return text += page.substr(at + slot.size());
}

}  // namespace

void Reports::declare(Flags& flags) {
    Flag& flag = flags.paths("--report", "FILE", files_,
                             "Write a .html page of pictures and findings, or .json for scripts");
    flag.set = [this, store = flag.set](const std::string& name) {
        store(name);
        if (!is_named_like_a_page(files_.back()) && !lint::is_named_like_json(files_.back()))
            throw usage_error(fmt::format("a report is a .html or a .json, not '{}'", name));
    };
}

Detail Reports::detail() const {
    if (files_.empty()) return Detail::none;
    return std::ranges::any_of(files_, is_named_like_a_page) ? Detail::picture : Detail::facts;
}

bool Reports::include(const Path& file) const {
    return std::ranges::any_of(files_, [&](const Path& report) {
        return identity_of(report) == identity_of(file) || are_one_file(report, file);
    });
}

void Reports::refuse_clashes(std::span<const Path> outputs, Context& context) const {
    if (files_.empty()) return;
    context.inputs.add(context.log());
    for (const Path& file : files_) context.inputs.refuse_as_output(file);
    for (const Path& output : outputs)
        if (include(output))
            throw Error("output-clash", {.file = path_to_utf8(output)},
                        "the report would replace this output", "give the report another name",
                        Fault::usage);
}

void Reports::write(const std::string& title, std::span<const Account> accounts,
                    std::span<const PassedOver> passed_over, Context& context) const {
    std::vector<Path> outputs;
    for (const Account& account : accounts)
        for (const JobResult::File& file : account.result.outputs)
            outputs.push_back(path_from_utf8(file.path));
    refuse_clashes(outputs, context);
    for (const Path& file : files_) {
        const bool is_page = is_named_like_a_page(file);
        std::string data = report_as_json(title, accounts, passed_over, is_page);
        write_file(file, is_page ? page_with(data) : std::move(data));
        context.depfile.add_written_file(file);
        context.report(fmt::format("wrote the report {}\n", printable(path_to_utf8(file))));
    }
}

}  // namespace rigmill::cli
