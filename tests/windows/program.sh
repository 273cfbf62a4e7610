#!/usr/bin/env bash
# Tries what only the whole Windows program has: its arguments, its console, its files and its
# window. scripts/test-windows runs it, with Wine and an X server ready.
# Usage: program.sh RIGMILL.EXE EMPTY_FOLDER
set -euo pipefail
program=$1
cp "$(dirname "$0")/arrow.x" "$2"
cd "$2"

rigmill() { wine "$program" "$@"; }
fail() { echo "test-windows: FAILED: $1" >&2 && exit 1; }

# expect WHAT COMMAND...
expect() {
    "${@:2}" || fail "$1"
    echo "ok: $1"
}

eventually() {
    local deadline=$((SECONDS + 60))
    until "$@"; do
        ((SECONDS < deadline)) || return 1
        sleep 0.2
    done
}

# says PATTERN COMMAND...: whatever its exit code.
says() { grep -q -- "$1" <<<"$("${@:2}" 2>&1)"; }
fails() { ! "$@" 2>/dev/null; }
in_console() { script --quiet --command "wine '$program' $*" /dev/null </dev/null; }

imports=$(x86_64-w64-mingw32-objdump -p "$program" | sed -n 's/.*DLL Name: //p' | sort | xargs)
expect "it needs only the system's libraries" test "$imports" = "KERNEL32.dll USER32.dll msvcrt.dll"

mkdir 'modèles 模型'
cp arrow.x 'modèles 模型/flèche 矢.x'
cp arrow.x 'modèles 模型/стрела.x'
expect "it reads and prints a Unicode path" says 'flèche 矢.x' rigmill info 'modèles 模型\flèche 矢.x'
(cd 'modèles 模型' && rigmill convert '*.x' --out-dir ../out --to obj --quiet)
expect "it expands wildcards" test -s 'out/flèche 矢.obj' -a -s out/стрела.obj
expect "a console gets colour" says $'\e\\[[0-9;]*[39]1[0-9;]*m' in_console info missing.x
expect "a pipe gets none, and no carriage return" fails says $'[\e\r]' rigmill info missing.x
expect "it says that it lacks Assimp" says 'Assimp.*built without' rigmill convert arrow.x -o arrow.fbx

cp arrow.x same.x
rigmill convert same.x -o same.x --encoding bin --quiet
expect "it replaces its own input" says 'xof 030.bin' head -c 11 same.x
cp same.x before.x
head -c 40 arrow.x >broken.x
expect "it refuses a broken input" fails rigmill convert broken.x -o same.x
expect "and leaves the old output whole" cmp same.x before.x

# shows SIZE ARGUMENT...: whether the window is that picture of the cpu back end, its text apart.
shows() {
    local picture differing
    picture="expected $*.png"
    [[ -f $picture ]] ||
        rigmill preview arrow.x -o "$picture" --backend cpu --time 0.5 --quiet --size "$@"
    import -window "$window" screenshot.png
    [[ $(identify -format %wx%h screenshot.png) == "$1" ]] || return 1
    differing=$(convert screenshot.png "$picture" -shave 0x30 -compose difference -composite \
        -separate -evaluate-sequence max -threshold 10% -format '%[fx:int(mean*1000)]' info:)
    ((differing < 10))
}
has_closed() { ! kill -0 "$viewer" 2>/dev/null; }

rigmill act init arrow.x -o arrow.act --quiet
rigmill preview arrow.x --actions arrow.act --size 400x300 --time 0.5 &
viewer=$!
window=$(timeout 60 xdotool search --sync --name '#0 Turn') || fail "the window opens"
expect "the window shows the first clip" eventually shows 400x300 --clip Turn
expect "which does not look like the second" fails shows 400x300 --clip Grow
xdotool mousemove --window "$window" 200 150 windowfocus "$window" key n
expect "N changes the clip on screen" eventually shows 400x300 --clip Grow
expect "and in the title" eventually says '#1 Grow' xdotool getwindowname "$window"
xdotool windowsize "$window" 520 340
expect "it survives resizing" eventually shows 520x340 --clip Grow
xdotool key w
expect "W shows the wireframe" eventually shows 520x340 --clip Grow --wireframe
xdotool key a
expect "A plays an action" eventually says 'action Turn' xdotool getwindowname "$window"
xdotool key Escape
expect "Escape closes it" eventually has_closed
expect "with exit code 0" wait "$viewer"
