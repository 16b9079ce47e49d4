#pragma once

#include <cstddef>
#include <vector>

#include "optionscope/pricing/request.hpp"
#include "optionscope/pricing/script.hpp"

namespace optionscope {

/// A method with its grid and its seed fixed, so that its price moves only because an input does.
class HeldMethod {
public:
    /// Auto takes its Greeks from coarser settings than its price, since they need many runs.
    enum class Use { price, greeks };

    /// The method that gave a request its result. Where auto went leg by leg, this prices each leg to learn its own.
    HeldMethod(Script& script, const Request& request, const Result& result, Use use);

    /// Prices by this method, in place of the request's own.
    [[nodiscard]] JobPtr<Result> start(Request request) const;
    [[nodiscard]] bool takes(const Problem& problem) const;

    /// Whether it is good almost to rounding, as a formula is.
    [[nodiscard]] bool isExact() const { return isExact_; }
    /// The fewest steps of any tree, whose price ripples as its nodes pass a strike. It is 0 if there is no tree.
    [[nodiscard]] int treeSteps() const;
    /// Whether it draws random numbers.
    [[nodiscard]] bool isRandom() const;
    /// One of `count` independent simulations that share the paths between them.
    [[nodiscard]] HeldMethod batch(int index, int count) const;

private:
    std::vector<Method> methods_;  ///< one for the whole contract, or one for each leg
    bool isExact_;
};

/// The size of the amounts that a contract deals in: the largest spot, times the quantity held.
double notionalOf(const Request& request);

/// Whether a request is valid.
bool isValid(const Request& request);

}  // namespace optionscope
