#!/usr/bin/env bash
# The films of docs/cloth.md and docs/particles.md. scripts/pictures sources this.
: "${rigmill:?}" "${scratch:?}"

# join_films NAME COLOURS GIF...: films of two seconds side by side, at every other frame.
join_films() {
    local folder film count=0 frame delay
    folder=$(mktemp -d -p "$scratch")
    for film in "${@:3}"; do
        convert "$film" -coalesce "$folder/%03d-$((++count)).png"
    done
    count=$(identify "$3" | wc -l)
    delay=$(((400 + count / 2) / count))
    for frame in $(seq -f %03g 0 2 $((count - 1))); do
        convert "$folder/$frame"-*.png +append +repage "$folder/row$frame.png"
    done
    convert "$folder"/row*.png -append +dither -colors "$2" -unique-colors "$folder/palette.gif"
    convert -delay "$delay" -loop 0 "$folder"/row*.png +dither -remap "$folder/palette.gif" \
        -layers optimize "docs/images/$1"
}

"$rigmill" simulate cloth samples/cloth/flag.x --wind 6,0,1 --seconds 2 --loop -o "$scratch/flag.glb" -q
"$rigmill" split samples/robot/robot.x --ranges samples/robot/ranges.txt -o "$scratch/runner.glb" -q
"$rigmill" attach "$scratch/runner.glb" samples/cloth/cape.x --to Spine -o "$scratch/caped.glb" -q
"$rigmill" simulate cloth "$scratch/caped.glb" --mesh Cape --clip run --wind 0,0,-3 --seconds 2 --loop \
    -o "$scratch/cape.glb" -q
"$rigmill" simulate soft samples/cloth/jelly.x --stray 0.3 --loop -o "$scratch/jelly.glb" -q
"$rigmill" preview "$scratch/flag.glb" --size 140x170 --view 10,10 -o "$scratch/flag.gif" -q
"$rigmill" preview "$scratch/cape.glb" --clip cloth --size 170x170 --view 125,10 -o "$scratch/cape.gif" -q
"$rigmill" preview "$scratch/jelly.glb" --clip soft --size 150x170 --view 0,15 -o "$scratch/jelly.gif" -q
join_films cloth.gif 64 "$scratch"/{flag,cape,jelly}.gif

for preset in smoke fire sparks rain snow; do
    "$rigmill" simulate particles --preset $preset --seconds 2 --loop --floor 0 -o "$scratch/$preset.glb" -q
    "$rigmill" preview "$scratch/$preset.glb" --size 110x150 --view 35,8 --zoom 1.15 \
        -o "$scratch/$preset.gif" -q
done
join_films particles.gif 32 "$scratch"/{smoke,fire,sparks,rain,snow}.gif
