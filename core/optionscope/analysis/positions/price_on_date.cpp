#include "optionscope/analysis/positions/price_on_date.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/math/interpolation.hpp"

namespace optionscope {

JobPtr<PriceOnDate> PriceOnDate::start(const Request& request, double time, std::optional<double> drift,
                                       bool mustSample) {
    const DistributionRequest asked{
        {request.market, request.model, Forward{.strike = 0, .expiry = time}}, Quantity::price, 0, drift};
    const Problem problem = asked.problem();
    if (Refusal refusal = refuseWideDistribution(problem)) throw Error(*refusal);
    const auto exact = std::make_shared<const FinalPrice>(asked);
    if (exact->law() != nullptr && !mustSample) return finishedJob(PriceOnDate{exact});

    if (Refusal refusal = whyNoPaths(problem)) throw Error(*refusal);
    const MonteCarlo sampling = samplingOf(asked);
    const auto timeline = std::make_shared<const Timeline>(sampling.timeline(problem));
    const auto keep = [timeline](std::size_t date, const Scenario& scenario, Samples& kept) {
        if (date == timeline->steps()) append(kept[0], scenario.paths().price(0));
    };
    return convertedJob(
        samplePaths(problem, sampling, {.timeline = timeline, .style = {true, drift}, .series = 1, .keep = keep}),
        [exact](Samples samples) {
            return PriceOnDate{exact, std::move(samples[0])};
        });
}

Estimate PriceOnDate::chanceWithin(std::span<const Range> stretches) const {
    const auto count = static_cast<double>(sample.size());
    const auto chanceAbove = [&](double level) -> double {
        if (level == 0 || level == unbounded) return level == 0 ? 1 : 0;
        if (sample.empty()) return exact->law()->tail(Right::call, level).chance;
        return static_cast<double>(
                   std::count_if(sample.begin(), sample.end(), [=](double price) { return price > level; })) /
               count;
    };
    double chance = 0;
    for (const Range& stretch : stretches) chance += chanceAbove(stretch.least) - chanceAbove(stretch.most);
    chance = std::clamp(chance, 0.0, 1.0);
    if (sample.empty()) return {.price = chance};
    return {.price = chance, .standardError = std::sqrt(chance * (1 - chance) / count)};
}

std::vector<double> PriceOnDate::densityAt(std::span<const double> prices) const {
    std::vector<double> heights;
    if (sample.empty() && exact->law()->variance() == 0) return heights;
    const Density drawn = sample.empty() ? Density{} : histogram("", sample);
    for (const double price : prices) {
        if (sample.empty()) {
            heights.push_back(std::max(exact->law()->density(price), 0.0));
        } else if (drawn.x.empty() || price <= drawn.x.front() || price >= drawn.x.back()) {
            heights.push_back(0);
        } else {
            heights.push_back(interpolate(drawn.x, drawn.density.data(), price, 2).value);
        }
    }
    return heights;
}

}  // namespace optionscope
