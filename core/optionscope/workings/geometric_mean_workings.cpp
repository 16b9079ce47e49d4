#include "optionscope/methods/trees/geometric_mean.hpp"
#include "optionscope/valuation/series_job.hpp"
#include "optionscope/workings/dispatch.hpp"
#include "optionscope/workings/formula_lines.hpp"

namespace optionscope {
namespace {

Workings meansOfTrees(const std::vector<BinaryTree>& trees, std::span<const Estimate> priced) {
    Series single{"One tree", Role::contrast, Series::Style::marked};
    Series means{"Geometric mean with the next", Role::main, Series::Style::marked};
    for (std::size_t i = 0; i < trees.size(); ++i) {
        single.add(trees[i].steps, priced[i].price);
        if (i + 1 < trees.size()) means.add(trees[i].steps, geometricMeanOf(priced.subspan(i, 2)).price);
    }
    const auto lineOf = [&](const char* name, std::size_t i) {
        return WorkingLine{name, "On " + toText(trees[i].steps) + (trees[i].steps == 1 ? " step" : " steps"),
                           priced[i].price};
    };
    const WorkingLine own = lineOf("V₁", trees.size() - 2);
    const WorkingLine next = lineOf("V₂", trees.size() - 1);
    const std::string minus = own.value < 0 ? "−" : "";
    const std::string mean =
        own.value * next.value > 0
            ? minus + "√(V₁ V₂) = " + minus + "√(" + operand(own.value) + " × " + operand(next.value) + ')'
            : "They share no sign, so their plain mean: (" + operand(own.value) + " + " + operand(next.value) + ") / 2";
    return {.summary =
                "Where successive trees err on opposite sides, the geometric mean of two is nearer the limit. It does "
                "nothing for an error that they share.",
            .lines = {own, next, {"Price", mean, means.y.back()}},
            .plot = Plot{"The price on each tree of all paths up to these two, and each one's mean with the next.",
                         "Steps",
                         "Price",
                         {single, means}}};
}

}  // namespace

JobPtr<Workings> geometricMeanWorkings(const BinaryTree& method, const Problem& leg) {
    // Each tree has at most half the paths of the next, so the smaller ones cost no more than the largest.
    std::vector<BinaryTree> trees;
    const int stride = nextLargerSteps(method.tree, 0);
    for (int steps = method.steps + stride; steps >= 1; steps -= stride) {
        const BinaryTree tree{steps, method.tree};
        if (steps < method.steps && tree.whyNot(leg)) break;
        trees.insert(trees.begin(), tree);
    }
    return std::make_unique<SeriesJob<Estimate, Workings>>(
        trees.size(), [trees, leg](std::size_t index) { return trees[index].start(leg, false); },
        [trees](std::span<const Estimate> priced) {
            return priced.size() == trees.size() ? std::optional(meansOfTrees(trees, priced)) : std::nullopt;
        });
}

}  // namespace optionscope
