#pragma once

#include "pqqa/core/autograd/landscape.hpp"
#include "pqqa/core/control.hpp"
#include "pqqa/core/settings.hpp"

namespace pqqa {

/// The automatic preset's settings for an energy that it knows only by its gradients.
Settings measure_settings(const Landscape& landscape, Control& control);

}  // namespace pqqa
