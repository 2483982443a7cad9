#pragma once

#include "core/models/model.hpp"

namespace spreadlab::network_sir {

const ModelSpec& model();

}  // namespace spreadlab::network_sir
