#include "optionscope/workings/slices.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/methods/fourier/convolution_lattice.hpp"
#include "optionscope/methods/grids/grids.hpp"
#include "optionscope/methods/rollback/claim.hpp"
#include "optionscope/methods/trees/binomial_lattice.hpp"
#include "optionscope/methods/trees/trinomial_plan.hpp"
#include "optionscope/workings/drawn_tree.hpp"

namespace optionscope {

NodeState stateAt(const SliceView& slice, std::size_t level, std::size_t node) {
    if (node < slice.knocked[0] || node + slice.knocked[1] >= slice.prices.size()) return NodeState::knocked;
    return slice.exercise && isExercised(slice.values[level][node], slice.exercise[level][node]) ? NodeState::exercised
                                                                                                 : NodeState::held;
}

Range pricesInView(const Problem& leg) {
    const double spot = leg.market.spot[0];
    const double reach = 2.5 * std::clamp(leg.logDeviation(), 1e-3, 0.6);
    Range view{spot * std::exp(-reach), spot * std::exp(reach)};
    for (const Level& level : levelsOf(leg.contract)) {
        if (level.price > 0 && std::abs(std::log(level.price / spot)) < 2 * reach)
            view = {std::min(view.least, level.price * std::exp(-reach / 3)),
                    std::max(view.most, level.price * std::exp(reach / 3))};
    }
    return view;
}

JobPtr<std::vector<SeenSlice>> watchSlices(const Method& method, const Problem& leg) {
    Problem rolled = leg;
    std::unique_ptr<Lattice> lattice;
    Fidelity fidelity = Fidelity::smooth;
    std::size_t level = 0;
    if (const auto* binomial = std::get_if<Binomial>(&method)) {
        lattice = binomialLattice(leg, TreeMoves::of(leg, binomial->rule(), binomial->steps));
        fidelity = Fidelity::literal;
    } else if (const auto* trinomial = std::get_if<Trinomial>(&method)) {
        const TrinomialPlan plan = TrinomialPlan::of(leg, *trinomial);
        lattice = trinomialLattice(leg, plan.rows, trinomial->steps);
        fidelity = plan.fidelity;
    } else if (const auto* implied = std::get_if<ImpliedTree>(&method)) {
        lattice = impliedLattice(leg, ImpliedNodes::of(leg, *implied));
        fidelity = Fidelity::literal;
    } else if (const auto* grid = std::get_if<FiniteDifference>(&method)) {
        lattice = gridFor(leg, leg, GridSize::of(*grid));
        const std::vector<double> variances =
            lattice->levels() > 1 ? varianceNodes(leg, GridSize::of(*grid)) : std::vector{0.0};
        const double today = std::pow(volatilityOf(leg.model, leg.market), 2);
        level = std::min_element(variances.begin(), variances.end(),
                                 [today](double a, double b) { return std::abs(a - today) < std::abs(b - today); }) -
                variances.begin();
    } else {
        const auto& fourier = std::get<Fourier>(method);
        if (rightsOf(leg.contract).always) rolled.contract = withExerciseOn(leg.contract, fourier.dates.value());
        lattice = convolutionLattice(rolled, layoutFor(leg, fourier.points.value()));
    }

    const auto slices = std::make_shared<std::vector<SeenSlice>>();
    const Claim claim = claimOf(rolled.contract);
    const bool hasDates = !claim.back().rights.dates.empty() || !claim.back().events.empty() ||
                          (claim.back().barriers.any() && !claim.back().barriers.areContinuous());
    const auto keep = [=, view = pricesInView(leg), gap = leg.timeLeft() / 150, always = claim.back().rights.always,
                       lastOnDate = unbounded](const SliceView& slice) mutable {
        const bool isOnDate = hasDates && ((slice.exercise && !always) || slice.knocked[0] + slice.knocked[1] > 0);
        if (slice.step > 0 && !slices->empty() && (isOnDate ? lastOnDate : slices->back().time) - slice.time < gap)
            return;
        if (isOnDate && !slices->empty()) lastOnDate = slice.time;
        SeenSlice& seen = slices->emplace_back(SeenSlice{slice.time, {}, {}, {}, static_cast<bool>(slice.exercise)});
        const std::size_t first =
            std::max<std::size_t>(
                std::lower_bound(slice.prices.begin(), slice.prices.end(), view.least) - slice.prices.begin(), 1) -
            1;
        const std::size_t end = std::min<std::size_t>(
            std::upper_bound(slice.prices.begin(), slice.prices.end(), view.most) - slice.prices.begin() + 1,
            slice.prices.size());
        for (std::size_t i = first; i < end; i += (end - first) / 1500 + 1) {
            seen.prices.push_back(slice.prices[i]);
            seen.values.push_back(slice.values[level][i]);
            seen.states.push_back(stateAt(slice, level, i));
        }
    };
    return convertedJob(rollBack(rolled, std::move(lattice), {fidelity, false, keep}),
                        [slices](const Estimate& /*priced*/) { return std::vector(slices->rbegin(), slices->rend()); });
}

}  // namespace optionscope
