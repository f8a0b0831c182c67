#include <algorithm>
#include <catch2/catch.hpp>
#include <random>
#include <set>
#include <vector>

#include "codegen/graph/common_dominators.hpp"
#include "codegen/graph/costly_variables.hpp"
#include "codegen/graph/disjoint_sets.hpp"
#include "codegen/graph/loop_forest.hpp"
#include "codegen/graph/merge_placement.hpp"
#include "codegen/graph/reaching_definitions.hpp"

namespace codegen::graph {
namespace {

constexpr size_t kNodes = 12;

// No arc enters node 0.
std::vector<Arc> random_arcs(std::mt19937& random) {
  std::vector<Arc> arcs(kNodes + random() % kNodes);
  for (Arc& arc : arcs) arc = {Node(random() % kNodes), Node(1 + random() % (kNodes - 1))};
  arcs.push_back({Node(0), Node(1)});
  return arcs;
}

bool reaches(std::vector<Arc> arcs, Node from, Node to, Node avoiding = Node()) {
  std::erase_if(arcs, [&](const Arc& arc) { return arc.from == avoiding; });
  return from == to || DepthFirstSearch(Digraph(kNodes, arcs), from).parent[to];
}

std::set<Node> iterated_frontier(const std::vector<Arc>& arcs, const DominatorTree& tree,
                                 std::vector<Node> blocks) {
  std::set<Node> frontier;
  while (!blocks.empty()) {
    const Node block = blocks.back();
    blocks.pop_back();
    for (const auto& [from, to] : arcs) {
      const bool leaves =
          tree.dominates(block, from) && (to == block || !tree.dominates(block, to));
      if (leaves && frontier.insert(to).second) blocks.push_back(to);
    }
  }
  return frontier;
}

}  // namespace

TEST_CASE("a node dominates exactly those that cannot be reached without it") {
  std::mt19937 random(1);
  for (int round = 0; round < 100; ++round) {
    const auto arcs = random_arcs(random);
    const Digraph graph(kNodes, arcs);
    const DominatorTree tree(graph);
    for (const Node above : graph.nodes()) {
      for (const Node below : graph.nodes()) {
        const bool expected = reaches(arcs, Node(0), below) &&
                              (above == below || !reaches(arcs, Node(0), below, above));
        REQUIRE(tree.dominates(above, below) == expected);
      }
    }
  }
}

TEST_CASE("the nearest common dominator is the first that a climb from one node meets") {
  constexpr size_t kTreeSize = 100;
  std::mt19937 random(6);
  std::vector<Arc> arcs;
  for (size_t node = 1; node < kTreeSize; ++node) {
    arcs.push_back({Node(node - 1 - random() % std::min<size_t>(node, 3)), Node(node)});
  }
  const Digraph graph(kTreeSize, arcs);
  const DominatorTree tree(graph);
  const CommonDominators common(graph, tree);
  for (const Node one : graph.nodes()) {
    for (const Node other : graph.nodes()) {
      Node expected = one;
      while (!tree.dominates(expected, other)) expected = tree.immediate_dominator(expected);
      REQUIRE(common.nearest(one, other) == expected);
    }
  }
}

TEST_CASE("components hold the nodes that reach each other, sinks first") {
  std::mt19937 random(2);
  for (int round = 0; round < 50; ++round) {
    const auto arcs = random_arcs(random);
    const Digraph graph(kNodes, arcs);
    const StronglyConnectedComponents found(graph);
    for (const Node a : graph.nodes()) {
      for (const Node b : graph.nodes()) {
        const bool mutual = reaches(arcs, a, b) && reaches(arcs, b, a);
        REQUIRE((found.component[a] == found.component[b]) == mutual);
        if (reaches(arcs, a, b)) REQUIRE(found.component[b] <= found.component[a]);
      }
    }
  }
}

TEST_CASE("merges lie on the iterated dominance frontier, for one variable after another") {
  std::mt19937 random(5);
  for (int round = 0; round < 200; ++round) {
    const auto arcs = random_arcs(random);
    const Digraph graph(kNodes, arcs);
    const DominatorTree tree(graph);
    const auto any = [&] { return tree.preorder()[random() % tree.preorder().size()]; };
    MergePlacement placement(graph, tree);
    for (int variable = 0; variable < 3; ++variable) {
      const std::vector writers{any(), any()};
      std::vector<Node> merges = placement.place(writers, Node(0)).blocks;
      std::sort(merges.begin(), merges.end());
      REQUIRE(std::ranges::equal(merges, iterated_frontier(arcs, tree, writers)));
    }
  }
}

TEST_CASE("along every arc the same definition arrives, or else there is a merge") {
  std::mt19937 random(3);
  for (int round = 0; round < 200; ++round) {
    const auto arcs = random_arcs(random);
    const Digraph graph(kNodes, arcs);
    const DominatorTree tree(graph);
    const auto reachable = tree.reverse_postorder();
    const std::vector defining{reachable[random() % reachable.size()],
                               reachable[random() % reachable.size()]};
    ReachingDefinitions definitions(graph, tree);
    definitions.select_variable(defining);
    for (const Node block : defining) REQUIRE(definitions.at_exit(block).block == block);
    for (const Arc& arc : arcs) {
      if (!tree.is_reachable(arc.from)) continue;
      const auto leaving = definitions.at_exit(arc.from);
      const auto arriving = definitions.at_entry(arc.to);
      if (arriving.is_merge && arriving.block == arc.to) continue;
      REQUIRE(leaving.block == arriving.block);
      REQUIRE(leaving.is_merge == arriving.is_merge);
    }
  }
}

TEST_CASE("naming the readers changes nothing that they can see") {
  std::mt19937 random(4);
  for (int round = 0; round < 1000; ++round) {
    const Digraph graph(kNodes, random_arcs(random));
    const DominatorTree tree(graph);
    const auto any = [&] { return tree.preorder()[random() % tree.preorder().size()]; };
    const std::vector defining{any(), any(), any()};
    const std::vector reading{any(), any()};
    ReachingDefinitions full(graph, tree);
    ReachingDefinitions pruned(graph, tree);
    full.select_variable(defining);
    REQUIRE_FALSE(full.at_entry(Node(0)).block);  // Now it has placed every merge.
    pruned.select_variable(defining, reading);

    std::vector<Node> merges;
    const auto compare = [&](ReachingDefinitions::Source a, ReachingDefinitions::Source b) {
      REQUIRE(a.block == b.block);
      REQUIRE(a.is_merge == b.is_merge);
      if (a.is_merge && std::ranges::count(merges, a.block) == 0) merges.push_back(a.block);
    };
    for (const Node block : reading) compare(full.at_entry(block), pruned.at_entry(block));
    for (size_t next = 0; next < merges.size();) {  // It grows meanwhile.
      for (const Node from : graph.predecessors(merges[next++])) {
        if (tree.is_reachable(from)) compare(full.at_exit(from), pruned.at_exit(from));
      }
    }
  }
}

TEST_CASE("a short-lived variable in a long ladder is merged only where it is live") {
  constexpr uint32_t kRungs = 1000;
  std::vector<Arc> arcs;
  for (uint32_t rung = 0; rung + 2 < kRungs; ++rung) {
    arcs.insert(arcs.end(), {{Node(rung), Node(rung + 1)}, {Node(rung), Node(rung + 2)}});
  }
  const Digraph graph(kRungs, arcs);
  const DominatorTree tree(graph);
  ReachingDefinitions definitions(graph, tree);
  definitions.select_variable(std::vector{Node(10), Node(11)}, std::vector{Node(13)});
  for (const Node live : {Node(12), Node(13)}) {
    CHECK(definitions.at_entry(live).block == live);
    CHECK(definitions.at_entry(live).is_merge);
  }
  CHECK(definitions.at_exit(Node(11)).block == Node(11));
  CHECK_FALSE(definitions.at_exit(Node(11)).is_merge);
  CHECK_FALSE(definitions.at_entry(Node(500)).is_merge);
}

TEST_CASE("variables are costly only if their merges would be too many together") {
  const size_t arms = GENERATE(100U, 1000U);
  const Node join(arms + 1);
  std::vector<Arc> arcs;
  std::vector<VariableBlocks> variables;
  for (size_t arm = 1; arm <= arms; ++arm) {
    arcs.insert(arcs.end(), {{Node(0), Node(arm)}, {Node(arm), join}});
    variables.push_back({{Node(0), Node(arm)}, {join}});
  }
  variables.push_back({{Node(0)}, {join}});
  const Digraph graph(arms + 2, arcs);
  std::vector<bool> expected(arms, arms == 1000);
  expected.push_back(false);
  CHECK(find_costly_variables(variables, graph, DominatorTree(graph)) == expected);
}

TEST_CASE("a chain of a million nodes needs no machine stack") {
  constexpr size_t kLength = 1'000'000;
  std::vector<Arc> arcs;
  for (size_t i = 1; i < kLength; ++i) arcs.push_back({Node(i - 1), Node(i)});
  arcs.push_back({Node(kLength - 1), Node(1)});
  CHECK(DominatorTree(Digraph(kLength, arcs)).dominates(Node(2), Node(kLength - 1)));
}

TEST_CASE("merged sets take the survivor's root") {
  DisjointSets<Node> sets(4);
  sets.merge_into(Node(1), Node(0));
  sets.merge_into(Node(2), Node(0));
  CHECK(sets.find(Node(1)) == Node(2));
  CHECK(sets.find(Node(3)) == Node(3));
}

TEST_CASE("a loop holds exactly the nodes that reach a back edge without passing its header") {
  std::mt19937 random(7);
  for (int round = 0; round < 200; ++round) {
    const auto arcs = random_arcs(random);
    const Digraph graph(kNodes, arcs);
    const DominatorTree dominators(graph);
    const LoopForest forest(graph, dominators);
    const auto in_loop_of = [&](Node header, Node node) {
      return dominators.is_reachable(node) && std::ranges::any_of(arcs, [&](const Arc& arc) {
               return arc.to == header && dominators.dominates(header, arc.from) &&
                      (node == header ||
                       (arc.from != header && reaches(arcs, node, arc.from, header)));
             });
    };
    for (const Node node : graph.nodes()) {
      REQUIRE(forest.is_header(node) == in_loop_of(node, node));
      uint32_t depth = 0;
      for (const Loop loop : forest.loops()) {
        const bool inside = in_loop_of(forest.header(loop), node);
        REQUIRE(forest.contains(loop, node) == inside);
        REQUIRE(std::ranges::count(forest.nodes(loop), node) == (inside ? 1 : 0));
        depth += inside ? 1 : 0;
      }
      REQUIRE(forest.depth(node) == depth);
    }
  }
}

TEST_CASE("loops nest to any depth, though their frontiers are quadratic in size") {
  constexpr uint32_t kDepth = 20000;
  std::vector<Arc> arcs;
  for (uint32_t i = 0; i < 2 * kDepth; ++i) arcs.push_back({Node(i), Node(i + 1)});
  for (uint32_t i = 0; i < kDepth; ++i) arcs.push_back({Node(2 * kDepth - i), Node(i + 1)});
  const Digraph graph(2 * kDepth + 1, arcs);
  const DominatorTree dominators(graph);
  const LoopForest forest(graph, dominators);
  const Loop innermost = forest.loop_of(Node(kDepth));
  CHECK(forest.depth(innermost) == kDepth);
  CHECK(forest.is_innermost(innermost));
  CHECK(forest.nodes(forest.parent(innermost)).size() == 4);

  MergePlacement placement(graph, dominators);
  const std::vector writers{Node(kDepth)};
  CHECK(placement.place(writers, Node(0)).blocks.size() == kDepth);
  CHECK(placement.place(writers, Node(0), 10).inputs == 12);
}

}  // namespace codegen::graph
