#pragma once

#include <string>

// The commands and their flags, written out for other programs from the declarations themselves.
namespace rigmill::cli {

std::string man_page();
std::string markdown_reference();
std::string bash_completion();
std::string zsh_completion();
std::string fish_completion();

}  // namespace rigmill::cli
