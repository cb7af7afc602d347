#include "output/hdf5_file.h"

#include <algorithm>
#include <utility>

#include "driver/parallel.h"
#include "input/error.h"

namespace mini {
namespace {

// Releases any kind of HDF5 identifier.
class Id {
 public:
  explicit Id(hid_t id) : id_(id) {}
  ~Id() {
    if (id_ >= 0) H5Idec_ref(id_);
  }
  Id(const Id &) = delete;
  Id &operator=(const Id &) = delete;
  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

template <class T>
std::string bytes_of(const T *values, size_t count) {
  return {reinterpret_cast<const char *>(values), count * sizeof(T)};
}

hid_t space_of(const std::vector<hsize_t> &shape) {
  return shape.empty() ? H5Screate(H5S_SCALAR)
                       : H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr);
}

// yt wants strings of a fixed length.
hid_t type_of(const Hdf5File::Values &values) {
  const hid_t type = H5Tcopy(values.type);
  if (values.type == H5T_C_S1) {
    H5Tset_size(type, values.bytes.size() + 1);
    H5Tset_cset(type, H5T_CSET_UTF8);
  }
  return type;
}

// Without time stamps, equal states give equal files.
hid_t timeless(hid_t kind) {
  const hid_t list = H5Pcreate(kind);
  H5Pset_obj_track_times(list, false);
  return list;
}

}  // namespace

Hdf5File::Values::Values(int value) : type(H5T_NATIVE_INT), bytes(bytes_of(&value, 1)) {}

Hdf5File::Values::Values(double value) : type(H5T_NATIVE_DOUBLE), bytes(bytes_of(&value, 1)) {}

Hdf5File::Values::Values(const std::string &text) : type(H5T_C_S1), bytes(text) {}

Hdf5File::Values::Values(const std::vector<std::int64_t> &values, std::vector<hsize_t> dimensions)
    : type(H5T_NATIVE_INT64),
      shape(dimensions.empty() ? std::vector<hsize_t>{values.size()} : std::move(dimensions)),
      bytes(bytes_of(values.data(), values.size())) {}

Hdf5File::Values::Values(const std::vector<double> &values)
    : type(H5T_NATIVE_DOUBLE),
      shape{values.size()},
      bytes(bytes_of(values.data(), values.size())) {}

Hdf5File::Hdf5File(const std::string &path, MPI_Comm comm) : comm_(comm) {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  const Id access(H5Pcreate(H5P_FILE_ACCESS)), creation(timeless(H5P_FILE_CREATE));
  if (size_of(comm) > 1) H5Pset_fapl_mpio(access, comm, MPI_INFO_NULL);
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 12, 0))
  // No one else knows this file's name yet, and cluster file systems often have no locks.
  H5Pset_file_locking(access, false, true);
#endif
  file_ = H5Fcreate(path.c_str(), H5F_ACC_TRUNC, creation, access);
  check(file_);
}

Hdf5File::~Hdf5File() {
  if (file_ >= 0) H5Fclose(file_);
}

void Hdf5File::close() { check(H5Fclose(std::exchange(file_, H5I_INVALID_HID))); }

void Hdf5File::check(hid_t status) const {
  together(comm_, [&] {
    if (status < 0) fail("HDF5 failed; the disk may be full");
  });
}

void Hdf5File::group(const std::string &name) {
  const Id creation(timeless(H5P_GROUP_CREATE));
  check(Id(H5Gcreate2(file_, name.c_str(), H5P_DEFAULT, creation, H5P_DEFAULT)));
}

void Hdf5File::attribute(const std::string &owner, const char *name, const Values &values) {
  const Id type(type_of(values)), space(space_of(values.shape));
  const Id attribute(H5Acreate_by_name(file_, owner.c_str(), name, type, space, H5P_DEFAULT,
                                       H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(attribute, type, values.bytes.c_str()));
}

hid_t Hdf5File::create_dataset(const std::string &name, hid_t type, hid_t space) {
  const Id creation(timeless(H5P_DATASET_CREATE));
  H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER);
  H5Pset_alloc_time(creation, H5D_ALLOC_TIME_EARLY);
  const hid_t id = H5Dcreate2(file_, name.c_str(), type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
  check(id);
  return id;
}

void Hdf5File::dataset(const std::string &name, const Values &values) {
  const Id type(type_of(values)), space(space_of(values.shape));
  const Id set(create_dataset(name, type, space));
  check(rank_in(comm_) == 0
            ? H5Dwrite(set, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.bytes.c_str())
            : 0);
}

void Hdf5File::write_block(const std::string &name, const Mesh &mesh,
                           const std::vector<double> &values) {
  const auto reversed = [](const Index3 &n) { return std::vector<hsize_t>(n.rbegin(), n.rend()); };
  const Id whole(space_of(reversed(mesh.spec().cells))), block(space_of(reversed(mesh.cells())));
  const Id set(create_dataset(name, H5T_NATIVE_DOUBLE, whole));
  H5Sselect_hyperslab(whole, H5S_SELECT_SET, reversed(mesh.offset()).data(), nullptr,
                      reversed(mesh.cells()).data(), nullptr);
  const Id transfer(H5Pcreate(H5P_DATASET_XFER));
  if (mesh.size() > 1) H5Pset_dxpl_mpio(transfer, H5FD_MPIO_COLLECTIVE);
  check(H5Dwrite(set, H5T_NATIVE_DOUBLE, block, whole, transfer, values.data()));
}

}  // namespace mini
