#include "optionscope/methods/simulation/scenario.hpp"

#include <algorithm>

#include "optionscope/methods/simulation/contract_paths.hpp"
#include "optionscope/methods/simulation/stand_ins.hpp"

namespace optionscope {

std::unique_ptr<PathPayoff> payoffFor(const SingleContract& contract, const Problem& problem, const Timeline& timeline,
                                      const PathStyle& style) {
    Problem leg = problem.with(contract);
    if (!style.isLiteral && mayFallShort(problem.model)) {
        const std::optional<Vanilla> call = asVanilla(leg.contract);
        if (call && call->right == Right::call) return callByParity(*call, problem, timeline);
    }
    leg.contract = heldToExpiry(leg.contract);
    return std::make_unique<ContractPaths>(leg, timeline, style.isLiteral);
}

Market withDrift(Market market, std::optional<double> drift) {
    if (!drift) return market;
    // Lowering the yield raises the growth and leaves the discounting alone.
    market.dividendYield.update([&](const Curve& yield) { return yield.plus(market.rate).moved(-*drift); });
    return market;
}

Scenario::Scenario(const Problem& problem, const Timeline& timeline, const PathStyle& style)
    : paths_(problem.market, datesOf(problem.contract).watched || exercisesOnJumps(problem.contract)) {
    std::vector<double> times(timeline.times().begin(), timeline.times().end());
    for (std::size_t date = 1; date < times.size(); ++date) {
        times[date] += problem.thetaShift;
        stepEnds_.push_back({problem.market.discount(times[date])});
    }
    for (const Dividend& dividend : problem.market.dividendsBy(times.back())) {
        stepEnds_[std::max<std::size_t>(timeline.dateOf(dividend.time - problem.thetaShift), 1) - 1]
            .dividends.push_back(dividend);
    }
    const Market moved = problem.hasEscrow() ? problem.lessEscrow().market : problem.market;
    if (problem.hasEscrow()) {
        moved_ = std::make_unique<PathBlock>(moved, paths_.isWatched());
        for (std::size_t step = 0; step < stepEnds_.size(); ++step) {
            for (std::size_t asset = 0; asset < moved.assetCount(); ++asset) {
                stepEnds_[step].escrows.push_back(
                    {problem.escrow(asset, times[step]), problem.escrow(asset, times[step + 1], true)});
            }
        }
    }
    stepper_ = stepperOf(problem.model, {withDrift(moved, style.drift), times, problem.thetaShift, style.scheme,
                                         style.mixing, style.withoutJumps});
    for (const Leg& leg : legsOf(problem.contract)) {
        legs_.push_back({leg.quantity,
                         problem.payoffUnderRule ? problem.payoffUnderRule(problem, timeline, legs_.size())
                         : style.mixing          ? mixedPayoff(leg.contract, *stepper_, timeline)
                                                 : payoffFor(leg.contract, problem, timeline, style),
                         pathOfLeg(problem.contract, legs_.size())});
    }
}

Column Scenario::presentValue() const {
    Column sum{};
    for (const HeldLeg& leg : legs_) addScaled(sum, leg.quantity, leg.payoff->presentValue());
    return sum;
}

void Scenario::restart(const RandomStream& noise) {
    paths_.restart(noise);
    if (moved_) moved_->restart(noise);
    stepper_->start(moved_ ? *moved_ : paths_);
    if (moved_) paths_.followStart(*moved_);
    observe(0);
}

void Scenario::step(std::size_t index, std::span<const Column> normals) {
    normals_ = normals;
    PathBlock& moved = moved_ ? *moved_ : paths_;
    moved.beginStep();
    moved.setDiscount(stepEnds_[index].discount);
    stepper_->step(index, normals, moved);
    if (moved_) paths_.follow(moved, stepEnds_[index].escrows);
    for (const Dividend& dividend : stepEnds_[index].dividends) paths_.payDividend(dividend.payer(), dividend.amount);
    observe(index + 1);
}

void Scenario::observe(std::size_t date) {
    for (HeldLeg& leg : legs_) {
        try {
            leg.payoff->observe(date, paths_);
        } catch (const Error& error) {
            // A leg names its fields as if it were the whole contract.
            constexpr std::string_view whole = "contract";
            if (!error.field().starts_with(whole)) throw;
            throw Error(error.code(), leg.path + error.field().substr(whole.size()), error.what());
        }
    }
}

Carried Scenario::carried() {
    Carried columns;
    paths_.carry(columns);
    if (moved_) moved_->carry(columns);
    stepper_->carry(columns);
    for (HeldLeg& leg : legs_) leg.payoff->carry(columns);
    return columns;
}

void Scenario::save(std::vector<Column>& past) {
    past.clear();
    for (const Column* column : carried()) past.push_back(*column);
}

void Scenario::branch(const std::vector<Column>& past, const std::function<std::size_t(std::size_t)>& parentOf) {
    std::array<std::size_t, blockSize> parents{};
    for (std::size_t path = 0; path < blockSize; ++path) parents[path] = parentOf(path);
    auto saved = past.begin();
    for (Column* column : carried()) {
        for (std::size_t path = 0; path < blockSize; ++path) (*column)[path] = (*saved)[parents[path]];
        ++saved;
    }
}

}  // namespace optionscope
