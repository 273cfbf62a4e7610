#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cli/frame/console.h"
#include "cli/frame/depfile.h"
#include "cli/frame/input_files.h"
#include "cli/frame/outcome.h"
#include "cli/frame/outside_files.h"
#include "cli/frame/settings.h"
#include "lib/core/files.h"
#include "lib/scene/scene.h"

namespace rigmill::cli {

/// One run of a command, or one job of many. Its files and its text are held back until it has
/// succeeded, so a failed run writes nothing and claims nothing.
class Context {
public:
    explicit Context(const Console& streams) : console(streams) {}

    const Console& console;
    Settings settings;
    Diagnostics diagnostics;

    /// A command whose jobs have contexts of their own adds what they read, and their rules.
    /// finish() adds this context's own.
    InputFiles inputs;
    Depfile depfile;

    RewritableFiles rewritable;
    TrustedFolders trusted_folders;  ///< The folder of each named model is among them.

    /// A job of a batch or a build. Waiting for the disk would slow those down too much, so only an
    /// output that replaces its own input is flushed.
    bool is_one_of_many = false;

    /// A job whose runner prints the findings, together with those of the other jobs.
    bool holds_findings = false;

    /// If set, it is shown each model as that is about to be written.
    std::function<void(const Scene&)> on_model;

    /// If there is one, it goes beside each model that is written, as NAME.ranges.txt.
    std::string range_list;

    /// Runs `work` with its reading recorded in log(), and confined as the settings say.
    void watch(const std::function<void()>& work);
    const FileLog& log() const { return log_; }

    Scene read_model(const Path& path);

    /// Likewise, but --source-tps holds only if the file states no rate. For a command's second
    /// kind of input, which may have been made from the first.
    Scene read_model_keeping_rate(const Path& path);

    /// All of standard input, with a name whose extension tells its format.
    OutputFile read_standard_input() const;

    /// Reads any other input, such as a range list.
    FileContents read_file(const Path& path);

    /// The bytes of a model that the command decodes itself.
    FileContents read_model_file(const Path& path);

    /// Says that the user named this model. Call it before reading one without this class.
    void name_model(const Path& path);

    /// Throws if no format is written under that name. Call it before the work, not after.
    void check_output(const Path& path) const;

    /// As check_output. If that format counts seconds, models are then read at a usable speed.
    void expect_output(const Path& path);

    /// Applies --alpha and its like, for a model that is to be written in that folder.
    void restyle(Scene& scene, const Path& output_folder = {});

    /// Restyles, applies the adjustments, encodes the scene and adds a summary line.
    void write_model(Scene scene, const Path& path);
    void write_file(OutputFile file) { outputs_.push_back(std::move(file)); }

    /// Likewise, with the summary line "wrote FILE (`contents`)".
    void write_and_report(OutputFile file, std::string_view contents = {});

    /// What the command was asked for.
    void print(std::string_view text) { text_ += text; }

    /// What the command did on the way, which --quiet leaves out.
    void report(std::string_view text);
    void discard_text() { text_.clear(); }

    /// Says what the text so far is about, if there is any.
    void put_heading(const std::string& subject) {
        if (!text_.empty()) text_.insert(0, subject + ":\n");
    }

    /// Warnings of rules that --ignore names do not count.
    bool has_warnings() const;

    /// The diagnostics that are not ignored, at the level that --strict gives them. Call it after
    /// the work.
    std::vector<Diagnostic> findings();

    /// Writes the files and prints the findings and the text. Throws, having written nothing, if
    /// --strict meets a warning or an output would replace an input.
    void finish();

    /// Prints the findings and the error instead.
    Outcome fail(const Error& error);

    const std::vector<OutputFile>& outputs() const { return outputs_; }

private:
    void write_to_standard_output(const Scene& scene);
    void add_range_list(std::vector<OutputFile>& model_files) const;
    void note_files();
    void print_diagnostics();

    FileLog log_;
    std::vector<std::string> files_of_first_model_;
    std::vector<OutputFile> outputs_;
    std::optional<std::string> piped_model_;
    std::string text_;
    std::size_t diagnostics_printed_ = 0;
    bool has_noted_files_ = false;
};

}  // namespace rigmill::cli
