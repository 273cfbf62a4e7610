#!/usr/bin/env bash
# The film of docs/ragdolls.md. scripts/pictures sources this, after the part that has join_films.
: "${rigmill:?}" "${scratch:?}"

# fall_film NAME FLAG...
fall_film() {
    "$rigmill" simulate ragdoll samples/robot/robot.x --seconds 2 "${@:2}" -o "$scratch/$1.glb" -q
    "$rigmill" preview "$scratch/$1.glb" --clip ragdoll --size 200x170 --view 60,20 -o "$scratch/$1.gif" -q
}
fall_film collapse --seed 2
fall_film trip --time 3.3
fall_film blow --push Head=0,0,-3
join_films ragdoll.gif 48 "$scratch"/{collapse,trip,blow}.gif
