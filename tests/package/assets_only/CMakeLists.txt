# A user's project that only converts models, on a machine that may have no compiler.
cmake_minimum_required(VERSION 3.21)
project(assets_only LANGUAGES NONE)

find_package(rigmill 0.1 REQUIRED)
rigmill_add_assets(models INPUTS art/robot.x TO glb OUTPUT_DIRECTORY assets)
