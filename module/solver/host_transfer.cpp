// The kernels take rows of doubles. An array that has those is used where it lies. Any other (of
// floats, on faces, or with another axis contiguous) goes through a copy that stays in cache.
#include "solver/host_transfer.h"

#include <limits>

namespace rklc {
namespace {

// Room for the copies of one tile.
class Staging {
 public:
  // The cells that a tile may have, if this many arrays are copied.
  static ptrdiff_t room_for(int copies) {
    return copies == 0 ? std::numeric_limits<int>::max() : kDoubles / copies;
  }

  Staging() {
  }  // NOLINT(*-member-init,*-use-equals-default): each copy is written before it is read

  void start(const Tile &tile) {
    tile_ = tile;
    used_ = 0;
  }

  ptrdiff_t pitch() const { return padded_row(tile_.count); }

  double *take() {
    double *const rows = space_.data() + used_;
    used_ += pitch() * tile_.rows;
    return rows;
  }

  HostRows rows_of(const HostArray &array) {
    if (!array) return {};
    if (array.has_plain_rows()) {
      return {tile_.spacing(array.stride),
              static_cast<const double *>(array.first) + array.offset(tile_.first)};
    }
    double *const rows = take();
    array.gather(tile_, rows, pitch());
    return {{pitch(), 0}, rows};
  }

 private:
  static constexpr ptrdiff_t kDoubles = 8192;

  Tile tile_{};
  ptrdiff_t used_ = 0;
  alignas(kMaxLanes * sizeof(double)) std::array<double, kDoubles> space_;
};

int copies_of(const HostArray &array) { return array && !array.has_plain_rows() ? 1 : 0; }

HostTile stage_tile(const HostFields &fields, const Tile &tile, Staging &staging) {
  staging.start(tile);
  const auto rows = [&](int field) { return staging.rows_of(fields.source(field)); };
  const auto vector = [&](int x) { return std::array{rows(x), rows(x + 1), rows(x + 2)}; };
  return {.count = tile.count,
          .rows = tile.rows,
          .density = rows(RKLC_DENSITY),
          .energy = rows(fields.energy_field()),
          .second_energy = fields.second_energy() < 0 ? HostRows() : rows(fields.second_energy()),
          .motion = vector(fields.motion_field()),
          .field = vector(RKLC_B1),
          .background = vector(RKLC_BACKGROUND_B1),
          .mean_mass = rows(RKLC_MEAN_MASS),
          .temperature = rows(RKLC_GAS_TEMPERATURE),
          .heat_capacity = rows(RKLC_HEAT_CAPACITY),
          .kappa_factor = rows(RKLC_KAPPA_FACTOR),
          .phi_factor = rows(RKLC_PHI_FACTOR),
          .cell_kind = rows(RKLC_CELL_KIND)};
}

GasRows rows_of_gas(const GasRows &gas, const Layout &layout, const Tile &tile) {
  const auto at = [offset = layout.at(tile.first)](double *array) {
    return array == nullptr ? nullptr : array + offset;
  };
  return {tile.spacing(layout.stride),
          at(gas.temperature),
          at(gas.capacity),
          at(gas.q_weight),
          at(gas.kappa_factor),
          {at(gas.half_b[0]), at(gas.half_b[1]), at(gas.half_b[2])}};
}

void write_energy(const HostFields &fields, int field, const Options &options, const Layout &layout,
                  const Box &slab, const TemperatureChange &change) {
  const EnergyForm form = fields.energy_form(field, options);
  const HostArray &energy = fields.source(field);
  const HostArray density =
      form.per_volume || fields.capacity_is_density() ? HostArray() : fields.source(RKLC_DENSITY);
  const bool in_place = energy.has_plain_rows();
  const int copies = copies_of(energy) + copies_of(density) + (in_place ? 0 : 1);
  Staging staging;
  Tiling(slab, energy, Staging::room_for(copies)).for_each([&](const Tile &tile) {
    staging.start(tile);
    const ptrdiff_t at = layout.at(tile.first);
    const EnergyUpdate update{
        .count = tile.count,
        .rows = tile.rows,
        .energy = staging.rows_of(energy),
        .density = staging.rows_of(density),
        .spacing = tile.spacing(layout.stride),
        .from = change.from + at,
        .to = change.to + at,
        .capacity = change.capacity + at,
        .ideal_gas = !fields.has(RKLC_HEAT_CAPACITY),
        .has_fixed = change.has_fixed_cells,
        .result = in_place ? static_cast<double *>(energy.first) + energy.offset(tile.first)
                           : staging.take(),
        .result_pitch = in_place ? energy.stride[tile.axis] : staging.pitch()};
    update_energy(update, form);
    if (!in_place) energy.scatter(tile, update.result, update.result_pitch, update.has_fixed);
  });
}

}  // namespace

HostSummary read_slab(const HostFields &fields, const Options &options, const Layout &layout,
                      const Box &slab, const GasRows &gas) {
  int copies = 0;
  for (int field = 0; field < kFieldCount; ++field) copies += copies_of(fields.source(field));
  const EnergyForm form = fields.energy_form(fields.energy_field(), options);
  const Tiling tiling(slab, fields.source(fields.energy_field()), Staging::room_for(copies));
  Staging staging;
  HostSummary summary;
  tiling.for_each([&](const Tile &tile) {
    const ptrdiff_t bad =
        convert_tile(stage_tile(fields, tile, staging), form, options.bad_cells != 0,
                     rows_of_gas(gas, layout, tile), summary);
    if (bad >= 0) summary.refuse(tile.cell(bad));
  });
  return summary;
}

void write_slab(const HostFields &fields, const Options &options, const Layout &layout,
                const Box &slab, const TemperatureChange &change) {
  for (const int field : fields.written())
    write_energy(fields, field, options, layout, slab, change);
}

}  // namespace rklc
