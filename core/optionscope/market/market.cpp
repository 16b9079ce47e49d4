#include "optionscope/market/market.hpp"

#include <algorithm>
#include <string>

#include "optionscope/market/schedule.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {

void Dividend::check(const Checker& checker) const {
    const std::size_t count = checker.assetCount();
    if (payer() < count && (asset || count == 1)) return;
    checker.at("asset").refuse("Asset must say which one pays this dividend, from 0 to " + std::to_string(count - 1) +
                               '.');
}

void Market::check(const Checker& checker) const {
    if (underlying == AssetClass::future) {
        const auto isZero = [](const Curve& yield) { return yield == Curve(0); };
        if (!std::all_of(dividendYield.values().begin(), dividendYield.values().end(), isZero))
            checker.at("dividendYield").refuse("A future has no dividend yield: its price already allows for that.");
        if (!dividends.empty())
            checker.at("dividends").refuse("A future has no cash dividends: its price already allows for them.");
    }
    const double periods = periodsPerYear(compounding);
    const auto checkQuote = [periods](const Curve& curve, const std::string& label, const Checker& at) {
        for (const double quoted : curve.isStepwise() ? curve.values() : std::vector{curve.today()}) {
            if (periods == 0 || quoted > -periods) continue;
            at.refuse(label + " must be above " + toText(-periods) + " (" + toText(-100 * periods) +
                      "%) with this compounding, or one period takes all the money.");
        }
    };
    checkQuote(rate, "Interest rate", checker.at("rate"));
    for (const Curve& yield : dividendYield.values()) checkQuote(yield, "Dividend yield", checker.at("dividendYield"));
    if (quanto) checkQuote(quanto->foreignRate, "Asset's interest rate", checker.at("quanto").at("foreignRate"));
}

double continuousRate(double quoted, Compounding compounding) {
    const double periods = periodsPerYear(compounding);
    return periods == 0 ? quoted : periods * std::log1p(quoted / periods);
}

double slopeToQuote(double continuous, Compounding compounding) {
    const double periods = periodsPerYear(compounding);
    return periods == 0 ? 1 : std::exp(-continuous / periods);
}

void Market::shiftRate(double by) {
    const Curve change = rate.mapped([by, compounding = quoting.compounding](double continuous) {
        return continuousRate(by * slopeToQuote(continuous, compounding), compounding);
    });
    rate = quoting.compounding == Compounding::continuous ? rate.moved(by) : rate.plus(change);
    if (quoting.yieldFollowsRate) dividendYield.update([&](const Curve& yield) { return yield.plus(change); });
}

void Market::followVolatility(std::size_t asset, double by) {
    const double slope = quoting.yieldPerVolatility[asset];
    if (slope != 0) dividendYield.set(asset, assetCount(), dividendYield[asset].moved(slope * by));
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

double Market::valueOf(const Dividend& dividend, double time) const {
    const double interest =
        quoting.dividendRate ? *quoting.dividendRate * (dividend.time - time) : rate.integral(time, dividend.time);
    return dividend.amount * std::exp(-interest);
}

double Market::escrow(std::size_t asset, double time, double horizon, bool beforeDrop) const {
    if (!isEscrowed()) return 0;
    const double from = time == 0 ? 0 : time + (beforeDrop ? -horizon : horizon) * sameDateTolerance;
    double sum = 0;
    for (const Dividend& dividend : dividends) {
        if (dividend.payer() == asset && dividend.time > from && dividend.time <= horizon * (1 + sameDateTolerance))
            sum += valueOf(dividend, std::min(time, dividend.time));
    }
    return sum;
}

std::vector<double> Market::changesBefore(double end) const {
    std::vector<double> changes = rate.changesBefore(end);
    for (const Curve& yield : dividendYield.values()) {
        for (const double change : yield.changesBefore(end)) changes.push_back(change);
    }
    return changes;
}

Market Market::delayed(double years) const {
    Market market{.spot = spot,
                  .rate = rate.delayed(years),
                  .dividendYield = dividendYield,
                  .dividendModel = dividendModel,
                  .quoting = quoting};
    market.dividendYield.update([years](const Curve& yield) { return yield.delayed(years); });
    for (const Dividend& dividend : dividends) {
        if (dividend.time > -years * (1 + sameDateTolerance))
            market.dividends.push_back({dividend.time + years, dividend.amount, dividend.asset});
    }
    return market;
}

}  // namespace optionscope
