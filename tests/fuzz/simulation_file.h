#pragma once

#include <stdexcept>

#include "formats/side/simulation/parameters.h"

namespace rigmill::fuzz {

/// Reads the file, and checks that what is then printed reads back as the same.
inline void read_simulation_file(std::string_view input, simulation::Fields fields,
                                 Environment& environment) {
    for (simulation::Field& field : simulation::fields_of(environment))
        fields.push_back(std::move(field));
    simulation::read_parameters(input, fields);
    const std::string printed = simulation::write_parameters(fields);
    simulation::read_parameters(printed, fields);
    if (simulation::write_parameters(fields) != printed)
        throw std::logic_error("printed parameters read back differently");
}

}  // namespace rigmill::fuzz
