// Whether an advance's first pass can stand alone, or must be confirmed by a finer one.
#pragma once

#include "stepping/pass.h"

namespace rklc {

bool is_trusted(const Domain &domain, const Pass &pass);

}  // namespace rklc
