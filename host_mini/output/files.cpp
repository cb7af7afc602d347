#include "output/files.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>

#include "driver/parallel.h"
#include "input/error.h"

namespace mini {
namespace {

// Its failures give only the system's reason; the caller names the file.
class File {
 public:
  File(const std::string &path, int flags) : descriptor_(open(path.c_str(), flags, 0666)) {
    check(descriptor_ >= 0);
  }
  ~File() { close(descriptor_); }
  File(const File &) = delete;
  File &operator=(const File &) = delete;

  void write(std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
      check(count >= 0 || errno == EINTR);
      if (count > 0) bytes.remove_prefix(count);
    }
  }

  // Some file systems cannot reserve or flush, which is no reason to stop.
  void reserve([[maybe_unused]] std::int64_t size) const {
#ifdef __linux__
    check(fallocate(descriptor_, 0, 0, size) == 0 || errno == EOPNOTSUPP || errno == ENOSYS ||
          errno == EINTR);
#endif
    check(ftruncate(descriptor_, size) == 0);
  }
  void flush() const { check(fsync(descriptor_) == 0 || errno == EINVAL); }

  static void check(bool good) {
    if (!good) throw Error(std::strerror(errno));
  }

 private:
  int descriptor_;
};

std::string temporary_name(const std::string &path) { return path + ".part"; }

void publish(const std::string &path) {
  File(temporary_name(path), O_WRONLY).flush();
  File::check(std::rename(temporary_name(path).c_str(), path.c_str()) == 0);
  File(std::filesystem::absolute(path).parent_path(), O_RDONLY).flush();
}

}  // namespace

void write_file(const std::string &path, std::string_view bytes) {
  try {
    File(temporary_name(path), O_WRONLY | O_CREAT | O_TRUNC).write(bytes);
    publish(path);
  } catch (const Error &error) {
    unlink(temporary_name(path).c_str());
    fail("cannot write {}: {}", path, error.what());
  }
}

void append_to_file(const std::string &path, std::string_view bytes) {
  try {
    File(path, O_WRONLY | O_CREAT | O_APPEND).write(bytes);
  } catch (const Error &error) {
    fail("cannot write {}: {}", path, error.what());
  }
}

void write_shared_file(MPI_Comm comm, const std::string &path, std::int64_t size,
                       const std::function<void(const std::string &)> &fill) {
  const std::string temporary = temporary_name(path);
  try {
    on_root(comm, [&] { File(temporary, O_WRONLY | O_CREAT | O_TRUNC).reserve(size); });
    fill(temporary);
    on_root(comm, [&] { publish(path); });
  } catch (const Error &error) {
    if (rank_in(comm) == 0) unlink(temporary.c_str());
    fail("cannot write {}: {}", path, error.what());
  }
}

}  // namespace mini
