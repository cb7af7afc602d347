// A mesh as its host knows it: the solvers that it has borrowed, and the tasks that run on all of
// them at once.
#pragma once

#include <optional>
#include <unordered_map>

#include "parallel/mesh/mesh_exchange.h"
#include "solver/covered_cells.h"
#include "solver/joined_blocks.h"
#include "solver/task.h"

namespace rklc {

class Mesh {
 public:
  Mesh(int ndim, const ptrdiff_t *root_cells, const int *periodic);
  Mesh(const Mesh &) = delete;
  Mesh &operator=(const Mesh &) = delete;
  ~Mesh();

  void add(Solver &solver, int level, const ptrdiff_t *first_cell, Member::Role role);
  void remove(Solver &solver);
  // For one of its solvers that is about to be destroyed.
  void drop(Solver &solver) noexcept;

  void set_shear(double offset);
  void set_transport(const rklc_transport *transport);

  // Collective.
  void run(const TaskArguments &task);

  double present_time = 0;  // where the last advance ended, for the boundaries of dt_p
  Stats stats;              // of the last finished advance

 private:
  Member &insert(Solver &solver, int level, const amr::Region &region);
  void erase(Solver &solver) noexcept;
  void withdraw(Member &member) noexcept;  // from the forest, or from its joined block
  void enter_forest(Member &member);
  void leave_forest(Member &member) noexcept;

  // In mesh_patches.cpp. cut_patches() is collective.
  void cut_patches();
  void cut_patch(Member &member, std::span<const Box> finer);
  void drop_pieces(Solver &patch) noexcept;
  void follow_patches() noexcept;
  void prepare_covered_cells();
  void publish_patches(const TaskArguments &task);

  // In mesh_joining.cpp. The two that connect are collective.
  void connect();
  bool connect_forest();
  void fill_empty_seats();
  void review_joined_blocks();
  void join_blocks(bool old_ones_too);
  void part(JoinedBlocks &joined) noexcept;
  template <class Test>
  void part_where(Test &&test);

  void list_solvers();
  void add_up_energies();

  amr::MeshExchange exchange_;
  Domain domain_{exchange_};
  std::unordered_map<const Solver *, Member> members_;
  std::unordered_map<const JoinedBlocks *, std::unique_ptr<JoinedBlocks>> joined_;
  std::vector<Solver *> solvers_;        // in the order of the leaves
  std::optional<CoveredCells> covered_;  // if any rank has a patch
  bool patches_changed_ = false;         // they must be cut anew
  bool has_loose_members_ = false;       // which should be in the forest, and are not yet
  long long advances_ = 0;
  long long last_regrid_ = 0;  // when a block last came or went
  long long next_review_ = 0;  // when to look for blocks that have lasted long enough to be joined
  bool connected_ = false;     // the leaves know their neighbours
};

}  // namespace rklc
