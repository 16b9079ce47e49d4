#include "optionscope/fitting/parity.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace optionscope {
namespace {

constexpr std::size_t mostPairs = 60;
/// A middle strays from the true price by about this share of half its spread. Neighbours stray alike, since they are
/// quoted by one rule, so more strikes do not average it away.
constexpr double strayOfMiddle = 0.25;
/// A pair this many times its own noise and the usual miss from the line is taken to be wrong.
constexpr double outlyingMiss = 3;

struct Weighted {
    double value;
    double weight;
};

double weightedMedian(std::vector<Weighted> items) {
    std::sort(items.begin(), items.end(), [](const Weighted& a, const Weighted& b) { return a.value < b.value; });
    double half = 0;
    for (const Weighted& item : items) half += item.weight / 2;
    double below = 0;
    for (std::size_t i = 0; i + 1 < items.size(); ++i) {
        below += items[i].weight;
        if (below > half * (1 + 1e-9)) return items[i].value;
        if (below > half * (1 - 1e-9)) return (items[i].value + items[i + 1].value) / 2;
    }
    return items.back().value;
}

double noiseOf(const Quote& quote) {
    const double price = quote.middle().value();
    const bool isInCents = std::abs(100 * price - std::round(100 * price)) < 1e-7;
    return std::max({quote.price ? 0 : (*quote.ask - *quote.bid) / 2, isInCents ? 0.005 : 0, 1e-10 * quote.strike});
}

/// Theil and Sen's median slope, weighted. It gives the pairs that lie near that line.
std::vector<ParityPair> withoutOutliers(std::vector<ParityPair> pairs) {
    std::vector<Weighted> slopes;
    for (const ParityPair& low : pairs) {
        for (const ParityPair& high : pairs) {
            const double gap = high.call->strike - low.call->strike;
            if (gap > 0) slopes.push_back({(low.difference - high.difference) / gap, gap / (low.noise + high.noise)});
        }
    }
    if (slopes.size() < 3) return {};
    const double discount = weightedMedian(slopes);
    const auto levelOf = [=](const ParityPair& pair) { return pair.difference + discount * pair.call->strike; };
    std::vector<Weighted> levels;
    levels.reserve(pairs.size());
    for (const ParityPair& pair : pairs) levels.push_back({levelOf(pair), 1 / pair.noise});
    const double level = weightedMedian(levels);
    for (Weighted& each : levels) each = {std::abs(each.value - level), 1};
    const double usualMiss = weightedMedian(levels);
    std::erase_if(pairs, [&](const ParityPair& pair) {
        return std::abs(levelOf(pair) - level) > outlyingMiss * (pair.noise + usualMiss);
    });
    return pairs;
}

}  // namespace

std::vector<ParityPair> pairsOf(const std::vector<Quote>& quotes, const std::vector<std::size_t>& group) {
    std::vector<ParityPair> pairs;
    const Quote* last = nullptr;
    for (const std::size_t place : group) {
        const Quote& quote = quotes[place];
        if (!quote.fault().empty() || !(quote.middle() > 0.0)) continue;
        if (last != nullptr && last->strike == quote.strike && last->right != quote.right) {
            const auto [call, put] = quote.right == Right::call ? std::pair{&quote, last} : std::pair{last, &quote};
            pairs.push_back({call, put, *call->middle() - *put->middle(), std::hypot(noiseOf(*call), noiseOf(*put))});
        }
        last = &quote;
    }
    // At the money the two are nearest in price.
    std::stable_sort(pairs.begin(), pairs.end(), [](const ParityPair& a, const ParityPair& b) {
        return std::abs(a.difference) < std::abs(b.difference);
    });
    return pairs;
}

std::optional<Accrual> interestByParity(const std::vector<ParityPair>& pairs, double expiry) {
    // Early exercise bends the line, which hides its slope.
    if (pairs.empty() || pairs.front().put->exercise == Exercise::american) return std::nullopt;
    // Far strikes tell a slope best, so a long list is thinned and not cut short.
    std::vector<ParityPair> used;
    for (std::size_t i = 0; i < pairs.size(); i += (pairs.size() + mostPairs - 1) / mostPairs) used.push_back(pairs[i]);
    used = withoutOutliers(std::move(used));
    if (used.size() < 3) return std::nullopt;

    const auto sumOf = [&](const auto& term) {
        double sum = 0;
        for (const ParityPair& pair : used) sum += term(pair) / (pair.noise * pair.noise);
        return sum;
    };
    const double weight = sumOf([](const ParityPair& /*pair*/) { return 1.0; });
    const double strike = sumOf([](const ParityPair& pair) { return pair.call->strike; }) / weight;
    const double difference = sumOf([](const ParityPair& pair) { return pair.difference; }) / weight;
    const auto armOf = [=](const ParityPair& pair) { return pair.call->strike - strike; };
    const double leverage = sumOf([&](const ParityPair& pair) { return std::pow(armOf(pair), 2); });
    const double discount =
        -sumOf([&](const ParityPair& pair) { return armOf(pair) * (pair.difference - difference); }) / leverage;
    if (!(discount > 0 && std::abs(std::log(discount)) < 0.5 * expiry)) return std::nullopt;

    const double scatter = sumOf(
        [&](const ParityPair& pair) { return std::pow(pair.difference - difference + discount * armOf(pair), 2); });
    const double bias =
        strayOfMiddle * sumOf([&](const ParityPair& pair) { return std::abs(armOf(pair)) * pair.noise; }) / leverage;
    const double error = std::hypot(bias, std::sqrt(scatter / static_cast<double>(used.size() - 2) / leverage));
    return Accrual{expiry, -std::log(discount), error / discount};
}

void findForward(std::vector<ParityPair> pairs, Carry& carry) {
    const bool isAmerican = pairs.front().put->exercise == Exercise::american;
    const bool hasSpot = carry.spot > 0;
    pairs.resize(std::min<std::size_t>(pairs.size(), isAmerican ? 5 : 11));
    // The premiums for early exercise and the forward depend on each other.
    for (int round = 0; round < (isAmerican ? 5 : 1); ++round) {
        const auto premium = [&](const Quote& quote) {
            return round > 0 ? carry.premiumIn(quote, quote.middle().value()).value_or(0) : 0;
        };
        std::vector<Weighted> forwards;
        forwards.reserve(pairs.size());
        for (const ParityPair& pair : pairs) {
            const double european = pair.difference - premium(*pair.call) + premium(*pair.put);
            forwards.push_back({pair.call->strike + european / carry.discount, 1 / pair.noise});
        }
        carry.forward = weightedMedian(forwards);
        if (!hasSpot) carry.spot = carry.forward * carry.discount;
    }
}

}  // namespace optionscope
