#!/usr/bin/env bash
# The pictures of routes.md, faces.md, moving-textures.md and levels.md.
# shellcheck disable=SC2154  # scripts/pictures sets rigmill and scratch.

# moments NAME MODEL "SECONDS..." FLAG...: publishes those moments of the first clip.
moments() {
    local time frames=()
    for time in $3; do
        frames+=("$scratch/moment_$time.png")
        "$rigmill" preview "$2" --time "$time" "${@:4}" -o "${frames[-1]}" --quiet
    done
    mogrify -bordercolor white -border 1x0 "${frames[@]}"
    publish "$1" "${frames[@]}"
}

"$rigmill" split samples/robot/robot.x --ranges samples/robot/ranges.txt -o "$scratch/walker.glb" --quiet
"$rigmill" route samples/route/patrol.json --follow "Patrol=$scratch/walker.glb" \
    --scene samples/route/yard.obj -o "$scratch/film.glb" --quiet
moments film.png "$scratch/film.glb" "1.6 5.2 7.2 11" --camera Camera --size 220x150 --background cfdfec

"$rigmill" lipsync samples/face/faces.x samples/face/hello.tsv --blink -o "$scratch/hello.glb" --quiet
moments faces.png "$scratch/hello.glb" "0 0.22 0.48 0.63 0.96 1.05 1.19" --view 15,0 --size 125x140 \
    --background cfdfec

"$rigmill" uv samples/water/water.x --material pool --spin 90 --name flow -o "$scratch/a.glb" --quiet
"$rigmill" uv "$scratch/a.glb" --material falls --scroll 0,-1 --clip flow -o "$scratch/b.glb" --quiet
"$rigmill" uv "$scratch/b.glb" --material flame --frames samples/water/flames.png --grid 4x2 --fps 8 \
    --clip flow -o "$scratch/water.glb" --quiet
moments water.png "$scratch/water.glb" "0 0.3 0.6 0.9" --view 10,25 --size 210x180

echo '{"version": 1, "shots": [{"seconds": 1, "camera": [8, 9, 23], "look-at": [-2, 6, 0], "fov": 36}]}' \
    >"$scratch/view.json"
"$rigmill" route "$scratch/view.json" --scene samples/level/valley.iwf -o "$scratch/valley.glb" --quiet
moments valley.png "$scratch/valley.glb" 0 --camera Camera --size 560x230
