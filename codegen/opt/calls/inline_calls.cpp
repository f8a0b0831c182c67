// Takes functions callees first, so that a callee's size is known after its own calls have been
// inlined and cleaned up. Each call gets an allowance, by how often it is likely to run and by what
// its arguments and results promise; the calls that use least of theirs go first. Growth is bounded
// for each function and for the module.
#include <algorithm>
#include <optional>
#include <unordered_set>
#include <utility>
#include <vector>

#include "codegen/ir/call_graph.hpp"
#include "codegen/ir/edges.hpp"
#include "codegen/opt/analysis/control_flow.hpp"
#include "codegen/opt/calls/call_passes.hpp"
#include "codegen/opt/calls/splice.hpp"
#include "codegen/opt/clean_up/clean_up.hpp"

namespace codegen::opt {
namespace {

using ir::FunctionId;
using ir::Opcode;
using ir::Value;

// All in the units of code_size.
constexpr size_t kCallOverhead = 8;
constexpr size_t kOnceAllowance = 20;
constexpr size_t kRepeatedAllowance = 80;
constexpr size_t kInLoopAllowance = 160;
constexpr size_t kConstantArgumentBonus = 15;
constexpr size_t kNewObjectBonus = 60;  // It may then never reach the heap.
constexpr size_t kSoleCallAllowance = 1500;
constexpr size_t kMaxCallerSize = 6000;
// Whatever is inlined into a recursive function may add to each of its frames.
constexpr size_t kMaxRecursiveCallerSize = 300;
constexpr size_t kBaseModuleGrowth = 3000;
// No instruction is copied up through more levels of calls than this.
constexpr uint32_t kMaxInliningDepth = 12;
// How much more each loop around a call makes it count, when calls compete for growth.
constexpr uint32_t kWeightPerLoop = 4;

struct CallSite {
  Value call;
  FunctionId callee;
  uint32_t loop_depth;
  bool is_cold;
};

std::vector<CallSite> find_call_sites(const ir::Module& module, const ir::Function& function) {
  std::vector<CallSite> sites;
  std::optional<ControlFlow> flow;
  for (const ir::Block block : function.blocks.ids()) {
    for (const Value value : function[block].instructions) {
      const ir::Instruction& call = function[value];
      if (call.opcode != Opcode::Call || !module.functions[call.callee()].has_body()) continue;
      if (!flow) flow.emplace(function);
      const bool is_fatal = ends_in(function, block, Opcode::Unreachable);
      sites.push_back(
          {value, call.callee(), flow->loops.depth(block), function[block].is_cold || is_fatal});
    }
  }
  return sites;
}

bool returns_new_object(const ir::Function& function) {
  return std::ranges::any_of(function.blocks, [&](const ir::BasicBlock& block) {
    const ir::Instruction& last = function[block.terminator()];
    return last.opcode == Opcode::Return && std::ranges::any_of(last.operands, [&](Value result) {
             return function[result].opcode == Opcode::Allocate;
           });
  });
}

class Inliner {
 public:
  explicit Inliner(ir::Module& module) : module_(module), context_(module), calls_(module) {
    for (const FunctionId id : module.functions.ids()) {
      infos_.add({.sites = find_call_sites(module, module.functions[id]),
                  .calls_to = calls_.callers(id).size(),
                  .calls_itself = calls_.self_calls(id) != 0});
      measure(id);
      growth_left_ += infos_[id].size / 2;
    }
    for (const FunctionId id : calls_.top_down()) {
      infos_[id].runs_repeatedly |= calls_.is_recursive(id);
      for (const CallSite& site : infos_[id].sites) {
        infos_[site.callee].runs_repeatedly |= site.loop_depth > 0 || infos_[id].runs_repeatedly;
      }
    }
  }

  bool run() {
    bool changed = false;
    for (const FunctionId id : calls_.bottom_up()) changed |= inline_into(id);
    return changed;
  }

 private:
  struct Info {
    std::vector<CallSite> sites;
    size_t calls_to = 0;
    bool calls_itself = false;
    size_t size = 0;
    uint32_t depth = 0;  // Of the inlining that it contains.
    bool returns_new_object = false;
    bool runs_repeatedly = false;
  };

  void measure(FunctionId id) {
    infos_[id].size = code_size(module_.functions[id]);
    infos_[id].returns_new_object = returns_new_object(module_.functions[id]);
  }

  bool inline_into(FunctionId id) {
    const std::unordered_set<Value> chosen = choose_calls(id);
    if (chosen.empty()) return false;
    ir::Function& caller = module_.functions[id];
    splice_bodies(module_, caller, [&](Value call) {
      return chosen.contains(call) ? &module_.functions[caller[call].callee()] : nullptr;
    });
    clean_up(context_, caller);
    measure(id);
    infos_[id].sites = find_call_sites(module_, caller);
    infos_[id].calls_itself = std::ranges::count(infos_[id].sites, id, &CallSite::callee) != 0;
    return true;
  }

  // The calls whose callees fit their allowances, each after the share that it uses. Least first.
  std::vector<std::pair<double, const CallSite*>> rank_calls(FunctionId id) const {
    std::vector<std::pair<double, const CallSite*>> candidates;
    for (const CallSite& site : infos_[id].sites) {
      const Info& callee = infos_[site.callee];
      if (!module_.functions[site.callee].is_inlinable) continue;
      if (callee.calls_itself || callee.depth == kMaxInliningDepth) continue;
      const double share = static_cast<double>(callee.size) / allowance(id, site);
      if (share <= 1) {
        candidates.emplace_back(share / (1 + kWeightPerLoop * site.loop_depth), &site);
      }
    }
    std::ranges::sort(candidates);
    return candidates;
  }

  std::unordered_set<Value> choose_calls(FunctionId id) {
    Info& caller = infos_[id];
    const size_t max_size = calls_.is_recursive(id) ? kMaxRecursiveCallerSize : kMaxCallerSize;
    std::unordered_set<Value> chosen;
    for (const auto& [share, site] : rank_calls(id)) {
      const Info& callee = infos_[site->callee];
      const size_t call_size = kCallOverhead + module_.functions[id][site->call].operands.size();
      const size_t growth = callee.size - std::min(callee.size, call_size);
      const size_t module_growth = is_sole_call(*site) ? 0 : growth;
      if (growth > 0 && (caller.size + growth > max_size || module_growth > growth_left_)) continue;
      caller.size += growth;
      caller.depth = std::max(caller.depth, callee.depth + 1);
      growth_left_ -= module_growth;
      if (!is_sole_call(*site)) {
        for (const CallSite& copied : callee.sites) ++infos_[copied.callee].calls_to;
      }
      chosen.insert(site->call);
    }
    return chosen;
  }

  bool is_sole_call(const CallSite& site) const {
    return infos_[site.callee].calls_to == 1 &&
           module_.functions[site.callee].linkage == ir::Linkage::Internal;
  }

  // The largest callee that is worth inlining here.
  size_t allowance(FunctionId id, const CallSite& site) const {
    if (site.is_cold) return kCallOverhead;
    if (is_sole_call(site)) return kSoleCallAllowance;
    const bool is_repeated = site.loop_depth > 0 || infos_[id].runs_repeatedly;
    size_t total = site.loop_depth > 0 ? kInLoopAllowance
                   : is_repeated       ? kRepeatedAllowance
                                       : kOnceAllowance;
    const ir::Function& caller = module_.functions[id];
    bool involves_new_object = infos_[site.callee].returns_new_object;
    for (const Value argument : caller[site.call].operands) {
      if (caller[argument].is_floating()) total += kConstantArgumentBonus;
      involves_new_object |= caller[argument].opcode == Opcode::Allocate;
    }
    return involves_new_object ? total + kNewObjectBonus : total;
  }

  ir::Module& module_;
  PassContext context_;
  ir::CallGraph calls_;
  IdVector<FunctionId, Info> infos_;
  size_t growth_left_ = kBaseModuleGrowth;
};

}  // namespace

bool inline_calls(ir::Module& module) {
  return Inliner(module).run();
}

}  // namespace codegen::opt
