#pragma once

#include "tests/bench/process.h"

// Each suite works in the current folder, and prints a table in Markdown.
namespace rigmill::bench {

struct Setup {
    Path big_x = "big.x";
    Path big_obj = "big.obj";
    Path corpus;    ///< A folder of real models, or empty. `games` and `book` may be beside it.
    Path baseline;  ///< Another build of rigmill, or empty.
    int runs = 5;
};

/// What ten times the size may cost.
constexpr double most_growth = 12;

/// Counts the targets that are missed.
class Verdicts {
public:
    /// What to print after a figure.
    const char* mark(bool is_met) {
        missed_ += is_met ? 0 : 1;
        return is_met ? "" : " MISSED";
    }
    int missed() const { return missed_; }

private:
    int missed_ = 0;
};

/// The same jobs in rigmill and in Assimp.
void compare_with_assimp(const Setup& setup, Verdicts& verdicts);

/// The large jobs in this build and in Setup::baseline.
void compare_with_baseline(const Setup& setup, Verdicts& verdicts);

/// A textured game beside gzip, and a long character beside Assimp's export of it.
void check_real_work(const Setup& setup, Verdicts& verdicts);

/// Routes, speech, textures and physics, beside the time that they play for.
void check_bakes(const Setup& setup, Verdicts& verdicts);

/// Start-up, edits beside a plain conversion, and many small files.
void check_budgets(const Setup& setup, Verdicts& verdicts);

/// Every reader, writer and operation at one size and at ten times that.
void check_scaling(const Setup& setup, Verdicts& verdicts);

}  // namespace rigmill::bench
