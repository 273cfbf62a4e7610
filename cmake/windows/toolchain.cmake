# Cross-compiles for 64-bit Windows with Debian's MinGW-w64. Its "posix" flavour has std::thread.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR x86_64)
set(CMAKE_CXX_COMPILER x86_64-w64-mingw32-g++-posix)
set(CMAKE_RC_COMPILER x86_64-w64-mingw32-windres)
set(CMAKE_CROSSCOMPILING_EMULATOR wine)

set(CMAKE_FIND_ROOT_PATH /usr/x86_64-w64-mingw32)
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)

# GNU ld takes minutes over the many small sections of unoptimised C++, where lld takes seconds.
# Debian's compiler ignores -fuse-ld, so a specs file names the linker.
set(CMAKE_EXE_LINKER_FLAGS_INIT
    "-specs=\"${CMAKE_CURRENT_LIST_DIR}/lld.specs\" -static -s -Wl,--no-insert-timestamp")
