#include "optionscope/methods/simulation/spot_limits.hpp"

#include <algorithm>
#include <cmath>

namespace optionscope {
namespace {

/// A shift of this share of a bend's width has a bias of about 1%. Gamma's noise grows fast below it.
constexpr double shareOfBend = 0.25;

/// The widths of bends, as changes in the log of the spot.
class Bends {
public:
    explicit Bends(const Problem& problem) : problem_(problem) {
        const ModelCapabilities model = capabilitiesOf(problem.model);
        // Over a short time, a price that only jumps mostly stays put, and so smooths nothing.
        const bool onlyJumps = model.hasIndependentReturns && !model.isLognormal && model.jumps == JumpTerms::none;
        volatility_ = volatilityOf(problem.model, problem.market, 0) / (onlyJumps ? 10 : 1);
    }

    [[nodiscard]] double narrowest() const { return narrowest_; }

    /// The price is compared with the level on these dates.
    void add(std::optional<double> level, const Schedule& dates, double expiry) {
        if (!level || *level <= 0) return;
        const double distance = std::abs(std::log(*level / problem_.market.spot[0]));
        narrowest_ = std::min(narrowest_, std::max(distance, dates.continuous() ? layer() : blur(dates, expiry)));
    }

private:
    /// Against a drift, a barrier's effect dies away as exp(−2 × drift × distance / variance).
    [[nodiscard]] double layer() const {
        const double drift = std::abs(problem_.market.growth(0, 0, problem_.timeLeft())) / problem_.timeLeft();
        // A difference beside a barrier is one-sided, and reaches three shifts out.
        return drift > 0 ? volatility_ * volatility_ / (2 * drift) / 3 : unbounded;
    }

    [[nodiscard]] double blur(const Schedule& dates, double expiry) const {
        const std::vector<double> times = dates.times(expiry);
        const auto next = std::upper_bound(times.begin(), times.end(), 0.0);
        return volatility_ * std::sqrt(next == times.end() ? expiry : *next);
    }

    const Problem& problem_;
    double volatility_ = 0;
    double narrowest_ = unbounded;
};

}  // namespace

SpotLimits spotLimitsOf(const Problem& problem) {
    if (problem.timeLeft() == 0) return {};
    Bends bends(problem);
    const double spot = problem.market.spot[0];
    for (const Leg& leg : legsOf(problem.contract)) {
        const Description description = describe(asContract(leg.contract));
        const double expiry = description.expiry;
        const Barriers& barriers = description.first().barriers;
        bends.add(barriers.lower, barriers.monitoring, expiry);
        bends.add(barriers.upper, barriers.monitoring, expiry);
        for (const Variable& variable : description.variables) {
            if (variable.isExtreme()) bends.add(variable.pastAt(spot), variable.dates, expiry);
        }
        if (expiry > 0 && expiry < problem.timeLeft() && !description.levels.empty())
            bends.add(description.levels.front().price, Schedule(1), expiry);
    }
    return {.widestLogShift = shareOfBend * bends.narrowest()};
}

}  // namespace optionscope
