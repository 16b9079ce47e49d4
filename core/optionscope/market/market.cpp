#include "optionscope/market/market.hpp"

#include <algorithm>
#include <string>

#include "optionscope/market/schedule.hpp"

namespace optionscope {

void Dividend::check(const Checker& checker) const {
    const std::size_t count = checker.assetCount();
    if (payer() < count && (asset || count == 1)) return;
    checker.at("asset").refuse("Asset must say which one pays this dividend, from 0 to " + std::to_string(count - 1) +
                               '.');
}

std::vector<Dividend> Market::dividendsBy(double time) const {
    std::vector<Dividend> due;
    for (const Dividend& dividend : dividends) {
        if (dividend.amount == 0 || dividend.time > time * (1 + sameDateTolerance)) continue;
        const auto isLater = [&](const Dividend& other) { return other.time > dividend.time; };
        due.insert(std::find_if(due.begin(), due.end(), isLater), dividend);
    }
    return due;
}

std::vector<double> Market::changesBefore(double end) const {
    std::vector<double> changes = rate.changesBefore(end);
    for (const Curve& yield : dividendYield.values()) {
        for (const double change : yield.changesBefore(end)) changes.push_back(change);
    }
    return changes;
}

Market Market::delayed(double years) const {
    Market market{spot, rate.delayed(years), dividendYield};
    market.dividendYield.update([years](const Curve& yield) { return yield.delayed(years); });
    for (const Dividend& dividend : dividends) {
        if (dividend.time > -years * (1 + sameDateTolerance))
            market.dividends.push_back({dividend.time + years, dividend.amount, dividend.asset});
    }
    return market;
}

}  // namespace optionscope
