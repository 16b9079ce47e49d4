#include "optionscope/models/cev.hpp"

#include <vector>

#include "optionscope/math/chi_square.hpp"
#include "optionscope/math/decay.hpp"
#include "optionscope/models/cev_step.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {

namespace {

class CevStepper final : public PathStepper {
public:
    CevStepper(const Cev& model, const StepSetting& setting) : move_(1 - model.alpha) {
        for (std::size_t step = 0; step < setting.steps(); ++step) {
            steps_.push_back(
                {setting.growth(step), model.variance(setting.market, setting.times[step], setting.times[step + 1])});
        }
    }

    void step(std::size_t index, std::span<const Column> normals, PathBlock& paths) override {
        const auto [growth, variance] = steps_[index];
        move_.findLeverage(local_, paths, variance);
        move_.take(local_, normals[0], growth, paths);
        if (paths.isWatched()) move_.setBridge(local_, paths);
    }

private:
    struct Step {
        double growth;
        double variance;  ///< The step's variance for a path from today's spot.
    };

    Column local_{};
    CevStep move_;
    std::vector<Step> steps_;
};

}  // namespace

void Cev::checkAgainst(const Market& market, double horizon, const Checker& checker) const {
    checkDerivedVolatility(volatilityToday(market, 0), "The volatility at the spot, σS^(α − 1),", checker.at("sigma"));
    if (!std::isfinite(variance(market, 0, horizon)))
        checker.at("alpha").refuse("The volatility overflows as the price grows at this rate.", ErrorCode::limit);
    const double share = shortfall(market, horizon);
    if (share < 1e-6) return;
    checker.warn(
        WarningCode::strictLocalMartingale,
        "With α above 1 the expected price falls " + toText(100 * share, 3) +
            "% short of the forward. A European vanilla call is priced as the put plus parity, and anything else "
            "as its expected payoff.");
}

double Cev::variance(const Market& market, double from, double to) const {
    const std::vector<double> ends = piecesOf({&market.rate, &market.dividendYield[0]}, to);
    const double power = 2 * (alpha - 1);
    double sum = 0;
    double growth = 0;
    for (std::size_t i = 1; i < ends.size(); ++i) {
        const double start = std::max(ends[i - 1], from);
        if (ends[i] <= start) continue;
        const double own = market.growth(0, start, ends[i]);
        sum += std::exp(power * growth) * (ends[i] - start) * expRemainder(1, power * own);
        growth += own;
    }
    return std::pow(volatilityToday(market, 0), 2) * sum;
}

double Cev::shortfall(const Market& market, double time) const {
    const double size = 1 / (std::pow(alpha - 1, 2) * variance(market, 0, time));
    if (alpha <= 1 || !std::isfinite(size)) return 0;
    return 1 - noncentralChiSquareCdf(size, size, 1 / (alpha - 1), 0);
}

std::unique_ptr<PathStepper> Cev::stepper(const StepSetting& setting) const {
    return std::make_unique<CevStepper>(*this, setting);
}

}  // namespace optionscope
