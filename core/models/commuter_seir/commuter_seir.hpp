#pragma once

#include "core/models/model.hpp"

namespace spreadlab::commuter_seir {

const ModelSpec& model();

}  // namespace spreadlab::commuter_seir
