// Files appear whole or not at all: each is written under a temporary name, flushed to the disk
// and then renamed.
#pragma once

#include <mpi.h>

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace mini {

void write_file(const std::string &path, std::string_view bytes);
void append_to_file(const std::string &path, std::string_view bytes);

// Collective: all ranks fill a temporary file, which rank 0 has made with this many bytes
// reserved, so that a full disk is found before any parallel write.
void write_shared_file(MPI_Comm comm, const std::string &path, std::int64_t size,
                       const std::function<void(const std::string &temporary)> &fill);

}  // namespace mini
