// The little of parallel HDF5 that snapshots need. Every call is collective, and every rank gives
// the same values except to write_block.
#pragma once

#include <hdf5.h>

#include <cstdint>
#include <string>
#include <vector>

#include "mhd/mesh.h"

namespace mini {

class Hdf5File {
 public:
  Hdf5File(const std::string &path, MPI_Comm comm);
  ~Hdf5File();
  Hdf5File(const Hdf5File &) = delete;
  Hdf5File &operator=(const Hdf5File &) = delete;

  // Values to write, with their shape; no shape makes a scalar.
  struct Values {
    Values(int value);
    Values(double value);
    Values(const std::string &text);
    Values(const std::vector<std::int64_t> &values, std::vector<hsize_t> dimensions = {});
    Values(const std::vector<double> &values);

    hid_t type;
    std::vector<hsize_t> shape;
    std::string bytes;
  };

  void group(const std::string &name);
  void attribute(const std::string &owner, const char *name, const Values &values);
  void dataset(const std::string &name, const Values &values);

  // This rank's cells, with i fastest, into a dataset shaped (n3, n2, n1).
  void write_block(const std::string &name, const Mesh &mesh, const std::vector<double> &values);

  void close();

 private:
  hid_t create_dataset(const std::string &name, hid_t type, hid_t space);
  void check(hid_t status) const;

  MPI_Comm comm_;
  hid_t file_ = H5I_INVALID_HID;
};

}  // namespace mini
