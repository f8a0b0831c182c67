// Scopes form a tree, with a node for each inlined call. Going from one row to the next closes a
// range in every scope up to their common ancestor, and opens one in every scope on the way down.

#include "codegen/object/source_map.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>
#include <utility>

namespace codegen::object {
namespace {

class ScopeFinder {
 public:
  ScopeFinder(const ir::Module& module, ir::LocationId start) : locations_(module.locations) {
    scopes_.add({start ? locations_[start].function : ir::SourceFunctionId()});
  }

  IdVector<ScopeId, Scope> run(const std::vector<LocationRow>& rows, CodeRange whole) && {
    scopes_[kOutermostScope].ranges = {whole};
    ScopeId current = kOutermostScope;
    for (const LocationRow& row : rows) {
      const ScopeId next = scope_of(row.location);
      cross(current, next, row.offset);
      current = next;
    }
    cross(current, kOutermostScope, whole.end);
    return std::move(scopes_);
  }

 private:
  ScopeId scope_of(ir::LocationId location) {
    std::vector<ir::LocationId> unseen;
    for (; location && !known_.contains(location); location = locations_[location].inlined_at) {
      unseen.push_back(location);
    }
    ScopeId scope = location ? known_.at(location) : kOutermostScope;
    for (; !unseen.empty(); unseen.pop_back()) {
      scope = known_[unseen.back()] = scope_within(scope, locations_[unseen.back()]);
    }
    return scope;
  }

  // `caller` is the scope of the location's call.
  ScopeId scope_within(ScopeId caller, const ir::Location& location) {
    const ir::LocationId call = location.inlined_at;
    if (!call && location.function == scopes_[kOutermostScope].function) return kOutermostScope;
    ScopeId& scope = inlined_calls_[{call, location.function}];
    if (!scope) {
      const uint32_t line = call ? locations_[call].line : 0;
      scope = scopes_.add({location.function, line, caller, scopes_[caller].depth + 1});
      scopes_[caller].children.push_back(scope);
    }
    return scope;
  }

  void cross(ScopeId from, ScopeId to, uint32_t offset) {
    while (from != to) {
      if (scopes_[from].depth >= scopes_[to].depth) {
        scopes_[from].ranges.back().end = offset;
        from = scopes_[from].parent;
      } else {
        scopes_[to].ranges.push_back({offset, offset});
        to = scopes_[to].parent;
      }
    }
  }

  const IdVector<ir::LocationId, ir::Location>& locations_;
  IdVector<ScopeId, Scope> scopes_;
  std::unordered_map<ir::LocationId, ScopeId> known_;
  std::map<std::pair<ir::LocationId, ir::SourceFunctionId>, ScopeId> inlined_calls_;
};

}  // namespace

std::vector<LocationRow> rows_of(const FunctionCode& function, const MachineCode& code,
                                 const ir::Module& module) {
  std::vector<LocationRow> rows;
  const auto add = [&](LocationRow row) {
    if (!row.location) return;
    if (rows.empty()) row.offset = function.offset;
    if (!rows.empty() && rows.back().offset == row.offset) rows.pop_back();
    rows.push_back(row);
  };
  add({function.offset, module.functions[function.function].location});

  auto row = std::ranges::lower_bound(code.locations, function.offset, {}, &LocationRow::offset);
  for (; row != code.locations.end() && row->offset < function.offset + function.size; ++row) {
    add(*row);
  }
  return rows;
}

IdVector<ScopeId, Scope> find_scopes(const FunctionCode& function, const MachineCode& code,
                                     const ir::Module& module) {
  return ScopeFinder(module, module.functions[function.function].location)
      .run(rows_of(function, code, module), {function.offset, function.offset + function.size});
}

}  // namespace codegen::object
