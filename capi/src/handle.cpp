#include "handle.h"

#include <utility>

namespace rklc {
namespace {

rklc_mesh *calling_mesh(const rklc_solver &s) {
  auto *const m = static_cast<rklc_mesh *>(s.mesh);
  return m != nullptr && m->calling ? m : nullptr;
}

void destroy_all(rklc_solver *condemned) noexcept {
  while (condemned != nullptr) destroy(*std::exchange(condemned, condemned->next_condemned));
}

}  // namespace

void require_outside_callbacks(const rklc_solver &s) {
  if (calling_mesh(s) != nullptr) require_outside_callbacks(*calling_mesh(s));
  if (s.calling) {
    throw Error(RKLC_ERROR_SETUP,
                "a call of this solver is under way; its callbacks must not run or change it");
  }
}

void require_outside_callbacks(const rklc_mesh &m) {
  if (m.calling) {
    throw Error(RKLC_ERROR_SETUP,
                "a call of the mesh is under way; a callback must not run or change the mesh or "
                "its blocks");
  }
}

void destroy(rklc_solver &s) noexcept {
  if (rklc_mesh *const m = calling_mesh(s); m != nullptr && !s.condemned)
    s.next_condemned = std::exchange(m->condemned_blocks, &s);
  s.condemned = true;
  if (s.calling || calling_mesh(s) != nullptr) return;
  if (s.mesh != nullptr) s.mesh->drop(s);
  s.calling = true;
  s.single.link.release_callbacks();
  delete &s;
}

void destroy(rklc_mesh &m) noexcept {
  m.condemned = true;
  if (m.calling) return;
  m.calling = true;
  m.set_transport(nullptr);
  rklc_solver *const blocks = m.condemned_blocks;
  delete &m;
  destroy_all(blocks);
}

void end_call(rklc_solver &s) noexcept {
  s.calling = false;
  if (s.condemned) destroy(s);
}

void end_call(rklc_mesh &m) noexcept {
  m.calling = false;
  if (m.condemned) return destroy(m);
  destroy_all(std::exchange(m.condemned_blocks, nullptr));
}

}  // namespace rklc
