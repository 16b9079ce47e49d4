#include "optionscope/methods/rollback/choices_today.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/methods/laws/later_values.hpp"

namespace optionscope {

Reading ChoicesToday::readingOf(const Outcome& outcome, std::size_t stage, const Reading& holding) const {
    const Description description = describe(leg_.contract);
    const bool isByModel = outcome.enters && description.stages[*outcome.enters].onEntry;
    const auto amountAt = [&](double price, double time) {
        if (!isByModel) return payOn(outcome.flow.payout, time, price);
        // A later start leaves the model's state as it is today.
        const Problem later = leg_.withThetaShift(-time);
        const std::span<const double> prices(&price, 1);
        double amount = 0;
        OutcomeValues(later, description, outcome, 0).fill({time, {&prices, 1}}, {}, {&amount, 1});
        return amount;
    };
    const double spot = leg_.market.spot[0];
    const double amount = amountAt(spot, 0);
    // Beside a kink or a jump, the gentler side is the one that the spot is on. A power of two adds without rounding.
    const double shift = std::exp2(std::ilogb(spot) - 20);
    const double left = (amount - amountAt(spot - shift, 0)) / shift;
    const double right = (amountAt(spot + shift, 0) - amount) / shift;
    const double moment = isByModel ? 1e-6 * leg_.timeLeft() : 1e-6;
    const double wide = 128 * shift;
    const auto bend = [&] {
        return (amountAt(spot + wide, 0) - 2 * amount + amountAt(spot - wide, 0)) / (wide * wide);
    };
    Reading reading{
        amount, std::abs(left) < std::abs(right) ? left : right, outcome.flow.breaks ? 0 : bend(),
        (outcome.flow.variesWithTime || isByModel) && moment > 0 ? (amountAt(spot, moment) - amount) / moment : 0};
    if (!outcome.enters || isByModel) return reading;

    const Reading& entered = *outcome.enters == stage ? holding : finished_.at(*outcome.enters);
    const auto add = [&](std::optional<double> own, std::optional<double> slope) {
        return own && slope ? std::optional(*own + outcome.units * *slope) : std::nullopt;
    };
    return {amount + outcome.units * entered.value, add(reading.delta, entered.delta),
            add(reading.gamma, entered.gamma), add(reading.theta, entered.theta)};
}

void ChoicesToday::take(Reading& reading, const Outcome& outcome, std::size_t stage) const {
    reading = readingOf(outcome, stage, reading);
}

bool ChoicesToday::offer(Reading& reading, const Outcome& outcome, std::size_t stage, bool replacesSlopes) const {
    const Reading taken = readingOf(outcome, stage, reading);
    if (taken.value < reading.value - 1e-12 * std::abs(taken.value)) return false;
    const double value = std::max(taken.value, reading.value);
    const bool takesSlopes = replacesSlopes || (!reading.isFromLaterNodes && taken.value != 0);
    if (takesSlopes) reading = taken;
    reading.value = value;
    return takesSlopes;
}

}  // namespace optionscope
