// What lint checks in action files, callback files and models.
#include "lib/core/rule_tables.h"

namespace rigmill {

std::span<const Rule> rules_of_lint() {
    using enum Level;
    using enum Rule::Subject;
    constexpr std::string_view key_punctuation =
        "a key or heading that is wrong only in its punctuation, such as `Definition3.SetName`";

    static constexpr Rule rules[] = {
        {"action-count", error, actions, "`ActionCount` is missing, 0 or not a number",
         "The game reads the count in `[General]` as 0 and fails to load the file.",
         key_punctuation},
        {"missing-action", error, actions, "A counted `[ActionK]` section is absent",
         "Actions are `[Action1]` to `[ActionN]`. The game stops at the first that it cannot find, "
         "and "
         "fails to load the file.",
         key_punctuation},
        {"definition-count", error, actions,
         "`DefinitionCount` is missing or 0, or counts a definition that has no keys",
         "With a count of 0 the game fails to load the file. Definitions are `Definition[0]` to "
         "`Definition[N-1]`, and one without keys names no set.",
         key_punctuation},
        {"missing-name", error, actions, "An action has no `Name`, or a definition no `SetName`",
         "The game takes the name as empty, so it cannot ask for the action, or has no set to "
         "play.",
         key_punctuation},
        {"duplicate-action", error, actions, "Two actions have one name, letter case aside",
         "The game plays the first action of a name, and never the second."},
        {"duplicate-group", error, actions, "An action names one group twice",
         "Each definition stops or fades the other sets of its group, so the two undo each other. "
         "Definitions without a `GroupName` are all in the group without a name."},
        {"zero-mix-length", warning, actions, "`MixFadeGroup` has no `MixLength` above 0",
         "The game turns the mode into `Off`, so the set cuts in without a fade."},
        {"unknown-time-group", error, actions, "`TimeGroup` names a group that no action has",
         "The game finds no track to take the time from, and starts the set at 0."},
        {"time-group-order", warning, actions, "An earlier definition replaces the source of time",
         "Definitions are applied in order. Once one has stopped or begun to fade the set in its "
         "group, "
         "that set no longer gives its time, and the new one does not exist yet, so the asking set "
         "restarts at 0. Put the definition that asks first."},
        {"group-left-playing", warning, actions,
         "An action omits a group that another action starts",
         "A group that the new action does not name keeps playing. The finding is on an action "
         "that "
         "omits what most actions have, or on a group that only a few have. For an action that is "
         "meant as an overlay, ignore the rule with a comment above its heading."},
        {"too-few-tracks", error, actions, "With `--tracks N`: a transition needs more tracks",
         "The game does not check that a track is free, and corrupts memory. Lint tries every "
         "change "
         "from one settled action to another; changes in quick succession can need more, which "
         "`act play` shows."},

        {"callback-count", warning, callbacks, "A counted callback or sample has no keys",
         "Callbacks are `Callback[0]` to `Callback[N-1]`, and samples likewise. The game plays "
         "nothing "
         "for one that is absent."},
        {"dropped-callback", warning, callbacks, "A callback has no action, or a sound no samples",
         "The game discards it. The stock game also skips any action but `PLAY_SOUND`; since games "
         "add "
         "their own, lint reports only near misses of that word, and does not check the keys of "
         "others.",
         "`PLAY_SOUND` with other punctuation"},
        {"callback-out-of-range", warning, callbacks, "With a model: `Ticks` lies outside the set",
         "A callback after the last key makes the set longer, so a loop stalls on its last pose. "
         "This "
         "is usual after a split or a new tick rate; `split` and `retime` move callbacks with "
         "`--cbd`."},
        {"missing-file", warning, callbacks, "With `--root DIR`: a sample is not there",
         "Sample paths are relative to the game's working folder. Letter case and the kind of "
         "slash do "
         "not count. The rule also covers an empty path, and a model's missing side file."},

        {"unread-section", warning, both, "A section that the game never reads",
         "It lies beyond `ActionCount`, is `[Action0]`, or is misspelt.",
         "a comment with a `]` after a heading"},
        {"unread-key", warning, both, "A key that the game never reads",
         "It lies beyond a count, is misspelt, or is a `MixLength` or `TimeGroup` in a mode that "
         "ignores "
         "it. The game uses the default. Only `;` starts a comment: `#` and `//` are part of the "
         "key.",
         "a key that is wrong only in its punctuation; `#` or `//` in place of `;`"},
        {"duplicate-key", warning, both, "A key or section is repeated",
         "The game reads the first. It reads nothing at all from a repeated section."},
        {"bad-enum", error, both, "An unknown `BlendMode`, `TimeMode` or `PlayMode`",
         "The game takes any unknown word as `Off`, `Begin` or `CYCLE`.",
         "a word that is wrong only in its punctuation, such as `Mix_Fade_Group`"},
        {"bad-number", error, both, "A number that the game reads as something else, or not at all",
         "The game reads leading digits: as a count `3.7` is 3, and as a real number `0,3` is 0. "
         "Where "
         "a real number has no digits it is left uninitialised. Counts and `MixLength` cannot be "
         "negative. `1.0f`, `0x10` and a comment after a number are harmless.",
         "a decimal comma, unless it may separate thousands"},
        {"inline-comment", error, both, "A comment that becomes part of a name or mode",
         "`Name = Walk ; note` gives the name `Walk ; note`. If the `;` is meant, put the value in "
         "quotes.",
         "a comment after a blank, by moving it to the line above"},
        {"name-too-long", error, both, "A string that the game cuts",
         "The game keeps 126 characters of a name and 510 of a sample's path."},
        {"encoding", error, both, "An encoding that Windows misreads",
         "Windows reads ANSI, and little-endian UTF-16 with a byte-order mark. After a UTF-8 mark "
         "it "
         "misses a heading on the first line, and with it that whole section.",
         "the mark or the byte order"},
        {"unknown-set", error, both, "With a model: `SetName` or a .CBD section is no set of it",
         "Letter case counts in `SetName`, and not in a section's name.",
         "a `SetName` that is wrong only in letter case"},
        {"wrong-content", error, both, "The file is no action or callback file",
         "Other programs use these extensions too; Photoshop's colour tables are .ACT files. "
         "Nothing "
         "more is checked."},
        {"unknown-rule", warning, both, "A comment ignores a rule that does not exist",
         "The comment has no effect."},

        {"weight-sum", warning, models, "A vertex's weights do not sum to 1",
         "Depending on how the game skins, the vertex is pulled towards the origin, or its last "
         "bone "
         "takes up the rest. Sums within 0.01 of 1 pass."},
        {"too-many-influences", warning, models, "A vertex has more bones than `--max-influences`",
         "Hardware skinning usually takes four, and drops the weakest."},
        {"missing-node", warning, models, "A bone or a track names no node",
         "The bone or track has no effect, and some loaders fail. A file of animation alone, "
         "without "
         "nodes, passes."},
        {"duplicate-name", warning, models, "Two clips, or two nodes, have one name",
         "Games find clips, bones and tracks by name, so they reach only one of the two."},
        {"unsorted-keys", warning, models, "Keys are out of order or share a time",
         "Players disagree on what this means, and some divide by zero. rigmill sorts them.", "",
         "key-order"},
        {"not-finite", error, models, "A number is infinite or NaN",
         "It spreads to everything that depends on it, and the mesh vanishes."},
        {"shear", warning, models, "An animated matrix has shear",
         "D3DX turns matrix keys into scale, rotation and translation on loading, and the shear is "
         "lost."},
        {"bad-index", error, models, "An index is out of range",
         "Most loaders read outside their arrays or refuse the file."},
        {"missing-texture", warning, models, "A texture cannot be found",
         "rigmill looks as Windows would, then in all of the input folders and below each "
         "`--texture-path`. Of different files that match equally it takes none. `--texture` names "
         "an image."},
        {"frame-number-ticks", warning, models,
         "Ticks look like frame numbers, and there is no tick rate",
         "D3DX assumes 4800 ticks a second, so the clip is over in a few milliseconds. Previews "
         "and other formats take 30 instead. `convert "
         "--source-tps N` writes the rate into the file."},
        {"x-header", warning, models, "An .X file does not start with `xof `",
         "Microsoft's parser refuses a byte-order mark, UTF-16 or anything else before the header. "
         "`convert` writes the file in strict form."},
        {"x-separator", warning, models, "An .X file lacks a separator, or has one too many",
         "Microsoft's parser is stricter than most. `convert` writes the file in strict form."},
        {"x-number", warning, models,
         "An .X file has a number in a form that strict parsers refuse",
         "A decimal comma is the usual cause. `convert` writes the file in strict form."},
        {"x-comment", warning, models, "An .X file has a `/* */` comment",
         "Microsoft's parser knows only `//` and `#`. `convert` writes the file in strict form."},
        {"x-name", warning, models, "An .X file has a name with a blank in it",
         "A name is one word to a strict parser, which then refuses the file."},
        {"x-undeclared-type", warning, models,
         "An .X file uses a template that it does not declare",
         "Microsoft's parser refuses the file unless the game registers the template first."},
    };

    return rules;
}

}  // namespace rigmill
