// A linear scan over the webs that are ever on the stack: each takes over the slot of one that has
// ended, if there is one of its class.
#include "codegen/x64/allocation/spill_slots.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <queue>
#include <utility>
#include <vector>

namespace codegen::x64 {
namespace {

struct SpilledWeb {
  Interval extent{UINT32_MAX, 0};
  std::vector<VirtualRegister> values{};
};

template <typename Intervals>
Position total_length(const Intervals& intervals) {
  Position length = 0;
  for (const Interval& interval : intervals) length += interval.to - interval.from;
  return length;
}

}  // namespace

SpillSlots assign_spill_slots(const MachineFunction& function, const Liveness& liveness,
                              const IdVector<VirtualRegister, Web>& web_of,
                              const Assignment& assignment) {
  std::map<Web, SpilledWeb> by_web;
  for (const VirtualRegister value : function.values.ids()) {
    const std::vector<Interval>& live = liveness.ranges[value].intervals;
    if (function.values[value].is_constant) continue;
    if (total_length(assignment[value]) == total_length(live)) continue;
    SpilledWeb& web = by_web[web_of[value]];
    web.extent = {std::min(web.extent.from, live.front().from),
                  std::max(web.extent.to, live.back().to)};
    web.values.push_back(value);
  }
  std::vector<SpilledWeb> webs;
  webs.reserve(by_web.size());
  for (auto& entry : by_web) webs.push_back(std::move(entry.second));
  std::ranges::stable_sort(webs, {}, [](const SpilledWeb& web) { return web.extent.from; });

  using Lease = std::pair<Position, uint32_t>;  // When it ends, and the slot's offset.
  std::priority_queue<Lease, std::vector<Lease>, std::greater<>> leases[kRegisterClassCount];
  SpillSlots slots{.slot_of = IdVector<VirtualRegister, Location>(function.values.size())};
  for (const SpilledWeb& web : webs) {
    const RegisterClass kind = function.values[web.values.front()].register_class();
    auto& held = leases[static_cast<size_t>(kind)];
    uint32_t offset = round_up(slots.size, slot_size(kind));
    if (!held.empty() && held.top().first <= web.extent.from) {
      offset = held.top().second;
      held.pop();
    }
    held.emplace(web.extent.to, offset);
    slots.size = std::max(slots.size, offset + slot_size(kind));
    for (const VirtualRegister value : web.values) {
      slots.slot_of[value] = {Location::Kind::Slot, offset};
    }
  }
  return slots;
}

}  // namespace codegen::x64
