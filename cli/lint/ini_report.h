#pragma once

#include <set>
#include <string>
#include <vector>

#include "cli/lint/finding.h"
#include "cli/lint/options.h"
#include "formats/syntax/ini/document.h"

namespace rigmill::lint {

/// What a finding points at: a view into a line. Without a line, it is about the whole file.
struct Spot {
    const ini::Line* line = nullptr;
    std::string_view part;
};

/// Collects the findings about one INI file, apart from those that flags or comments ignore, and
/// the repairs that go with them.
class IniReport {
public:
    IniReport(const ini::Document& document, const Options& options);

    const ini::Document& document() const { return document_; }
    const Options& options() const { return options_; }

    /// The level comes from the table of rules. Give a `fix` only if it has one possible meaning.
    void add(std::string_view rule, Spot spot, std::string message, std::string hint = {},
             std::vector<ini::Edit> fix = {});

    /// That the model has one timeline and none of the file's sets. Only the first call counts.
    void add_unsplit_model(Spot spot, const std::string& model);

    /// A finding whose repair is to store the text in another way.
    void add_encoding(std::string message, std::string hint, const ini::Storage& fix);

    /// In the order of the file.
    std::vector<Finding> take_findings();

    /// The file with every repair made.
    std::string repaired() const { return document_.write(edits_, storage_); }

private:
    void read_suppressions();
    bool is_ignored(std::string_view rule, const ini::Line* line) const;

    const ini::Document& document_;
    const Options& options_;
    std::vector<Finding> findings_;
    std::vector<ini::Edit> edits_;
    ini::Storage storage_;
    bool has_unsplit_model_ = false;

    /// Rules with the number of the line or heading that they are ignored on; 0 for the whole file.
    std::set<std::pair<std::string_view, std::size_t>> ignored_;
    std::set<std::size_t> headings_;
};

/// The edits that move a comment at the end of a line to a line of its own above it.
std::vector<ini::Edit> lift_comment(const ini::Document& document, const ini::Line& line,
                                    std::string_view comment);

}  // namespace rigmill::lint
