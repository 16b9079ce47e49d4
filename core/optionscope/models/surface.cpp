#include "optionscope/models/surface.hpp"

#include <cmath>
#include <utility>

#include "optionscope/math/black.hpp"
#include "optionscope/math/interpolation.hpp"
#include "optionscope/math/normal.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

// These amounts of noise are in units of volatility.
constexpr double cleanNoise = 1e-4;
constexpr double mostNoise = 0.01;

struct Arbitrage {
    double size = 0;  ///< About the change in volatility that would end it.
    std::size_t column = 0;
    const char* kind = "";
};

Arbitrage worstArbitrage(const Surface& surface, std::size_t row, const Market& market) {
    const double time = surface.expiries[row];
    const double forward = quotedForward(market, time);
    const std::vector<double>& strikes = surface.strikes;
    std::vector<double> calls;
    std::vector<double> vegas;
    for (std::size_t i = 0; i < strikes.size(); ++i) {
        const double x = -std::abs(std::log(strikes[i] / forward));
        const double logDeviation = surface.volatilities[row][i] * std::sqrt(time);
        calls.push_back(std::max(forward - strikes[i], 0.0) +
                        std::sqrt(forward * strikes[i]) * normalisedBlack(x, logDeviation));
        vegas.push_back(std::sqrt(forward * time) *
                        (std::sqrt(strikes[i]) * normalDensity(std::hypot(x / logDeviation, logDeviation / 2)) +
                         1e-3 * std::sqrt(forward)));
    }
    Arbitrage worst;
    const auto note = [&](double size, std::size_t column, const char* kind) {
        if (size > worst.size) worst = {size, column, kind};
    };
    for (std::size_t i = 0; i < strikes.size(); ++i) {
        // A call with no strike is worth the forward.
        const double strikeBelow = i > 0 ? strikes[i - 1] : 0;
        const double callBelow = i > 0 ? calls[i - 1] : forward;
        if (i > 0)
            note((calls[i] - callBelow) / (vegas[i] + vegas[i - 1]), i,
                 "a call is dearer than the one with the strike before");
        if (i + 1 < strikes.size()) {
            const double chord =
                std::lerp(callBelow, calls[i + 1], (strikes[i] - strikeBelow) / (strikes[i + 1] - strikeBelow));
            note((calls[i] - chord) / vegas[i], i, "a butterfly costs less than nothing");
        }
        if (row == 0 || market.dividendsBy(time).size() > market.dividendsBy(surface.expiries[row - 1]).size())
            continue;
        const double earlier = surface.expiries[row - 1];
        const double sameMoneyness = strikes[i] * quotedForward(market, earlier) / forward;
        if (sameMoneyness < strikes.front() || sameMoneyness > strikes.back()) continue;
        const double least = interpolate(strikes, surface.volatilities[row - 1].data(), sameMoneyness, 2).value *
                             std::sqrt(earlier / time);
        note((least - surface.volatilities[row][i]) * (1 - 1e-3 * forward * std::sqrt(time) / vegas[i]), i,
             "a calendar spread costs less than nothing");
    }
    return worst;
}

}  // namespace

void Surface::check(const Checker& checker) const {
    for (const auto& [list, name] : {std::pair{&expiries, "expiries"}, {&strikes, "strikes"}}) {
        if (list->empty()) checker.at(name).refuse("The surface needs at least one of its " + std::string(name) + '.');
        for (std::size_t i = 1; i < list->size(); ++i) {
            if ((*list)[i] <= (*list)[i - 1])
                checker.at(name).at(i).refuse("The " + std::string(name) + " must be in increasing order, but " +
                                              toText((*list)[i]) + " follows " + toText((*list)[i - 1]) + '.');
        }
    }
    const Checker inRows = checker.at("volatilities");
    if (volatilities.size() != expiries.size())
        inRows.refuse("Volatilities needs a row for each expiry: " + std::to_string(expiries.size()) + ", not " +
                      std::to_string(volatilities.size()) + '.');
    for (std::size_t row = 0; row < volatilities.size(); ++row) {
        if (volatilities[row].size() != strikes.size())
            inRows.at(row).refuse("Row " + std::to_string(row + 1) +
                                  " needs a volatility for each strike: " + std::to_string(strikes.size()) + ", not " +
                                  std::to_string(volatilities[row].size()) + '.');
    }
}

void Surface::checkArbitrage(const Market& market, const Checker& checker) const {
    const Checker inRows = checker.at("volatilities");
    if (quotedForward(market, expiries.back()) <= 0)
        checker.refuse("The dividends leave no forward for the last expiry's volatilities to be quoted on.");
    bool hasWarned = false;
    for (std::size_t row = 0; row < expiries.size(); ++row) {
        const Arbitrage worst = worstArbitrage(*this, row, market);
        if (worst.size <= cleanNoise) continue;
        const std::string fault = "The surface has an arbitrage at strike " + toText(strikes[worst.column], 7) +
                                  " and expiry " + toText(expiries[row], 5) + ": " + worst.kind;
        if (worst.size > mostNoise)
            inRows.at(row)
                .at(worst.column)
                .refuse(fault + ", by about " + toText(100 * worst.size, 2) + " points of volatility.");
        if (!std::exchange(hasWarned, true))
            checker.warn(WarningCode::surfaceSmoothed, fault + ". It is small, so such rows are smoothed.");
    }
}

std::vector<SmileRow> Surface::rows(const Market& market) const {
    std::vector<SmileRow> all;
    for (std::size_t row = 0; row < expiries.size(); ++row) {
        const double arbitrage = worstArbitrage(*this, row, market).size;
        SmileRow& smile = all.emplace_back(SmileRow{expiries[row]});
        for (std::size_t i = 0; i < strikes.size(); ++i)
            smile.points.push_back(
                {strikes[i], volatilities[row][i], arbitrage <= cleanNoise ? cleanNoise : std::max(arbitrage, 0.003)});
    }
    return all;
}

}  // namespace optionscope
