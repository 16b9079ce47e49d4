#include "optionscope/methods/laws/later_values.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/methods/laws/exact_law.hpp"

namespace optionscope {

namespace {

/// Lagrange's cubic through the four whole numbers around `place`.
double cubicThrough(double place, const std::function<double(std::int64_t)>& valueAt) {
    const auto index = static_cast<std::int64_t>(std::floor(place));
    const double t = place - std::floor(place);
    return t * (t - 1) * ((2 - t) * valueAt(index - 1) + (t + 1) * valueAt(index + 2)) / 6 +
           (t + 1) * (t - 2) * ((t - 1) * valueAt(index) - t * valueAt(index + 1)) / 2;
}

}  // namespace

LaterValues::LaterValues(const Problem& problem, double time, const Vanilla& option)
    : later_(problemAfter(problem, time, option)),
      option_(option),
      state_(stateOf(problem.model)),
      priceSpacing_(std::clamp(std::max(later_.spread() / 12, problem.spread() / 200), 1e-6, 0.04)),
      stateSpacing_(state_ == StateVariable::variance ? std::max(flatMarketOf(problem).volatility / 10, 1e-3)
                                                      : 0.02 / std::max(option.expiry, 1.0)) {}

bool LaterValues::exist(const Problem& problem, double time, const Vanilla& option) {
    Problem later = problemAfter(problem, time, option);
    return option.expiry == 0 || later.isLognormal() ||
           (exactLawOf(later, 0, option.expiry) && resume(later.model, later.market, 0));
}

void LaterValues::fill(Column& values, const PathBlock& paths) {
    FlatMarket flat = flatMarketOf(later_);
    const bool isBlack = later_.isLognormal() || option_.expiry == 0;
    for (std::size_t path = 0; path < blockSize; ++path) {
        const double price = flat.spot = paths.price()[path];
        const double state = paths.state()[path];
        if (isBlack) {
            values[path] = europeanPrice(flat, option_.right, option_.strike);
        } else if (state_ == StateVariable::none) {
            values[path] = alongRow(rowAt(0), price);
        } else {
            const double place =
                (state_ == StateVariable::variance ? std::sqrt(std::max(state, 0.0)) : state) / stateSpacing_;
            values[path] = cubicThrough(place, [&](std::int64_t index) { return alongRow(rowAt(index), price); });
        }
    }
}

LaterValues::Row& LaterValues::rowAt(std::int64_t index) {
    if (const auto found = rows_.find(index); found != rows_.end()) return found->second;
    Row row{later_};
    const double place = static_cast<double>(index) * stateSpacing_;
    resume(row.problem.model, row.problem.market, state_ == StateVariable::variance ? place * place : place);
    if (transformOf(later_.model, 0, 0) && !later_.paysDividends())
        row.law = exactLawOf(row.problem, 0, option_.expiry);
    return rows_.emplace(index, std::move(row)).first->second;
}

double LaterValues::alongRow(Row& row, double price) {
    const double spot = later_.market.spot[0];
    if (price < 1e-12 * spot)
        return option_.right == Right::put ? row.problem.discount(option_.expiry) * option_.strike : 0;
    return cubicThrough(std::log(price / spot) / priceSpacing_, [&](std::int64_t index) {
        const auto [entry, isNew] = row.values.try_emplace(index);
        if (isNew) entry->second = exactValue(row, spot * std::exp(static_cast<double>(index) * priceSpacing_));
        return entry->second;
    });
}

double LaterValues::exactValue(Row& row, double price) const {
    const double discount = row.problem.discount(option_.expiry);
    const double growth = price / later_.market.spot[0];
    if (row.law) return discount * growth * row.law->option(option_.right, option_.strike / growth);
    row.problem.market.spot = price;
    const PriceLawPtr law = exactLawOf(row.problem, 0, option_.expiry);
    if (!law)
        throw Error(ErrorCode::unsupported, "underlying",
                    "The model gives no exact value for the underlying option on some paths.");
    return discount * law->option(option_.right, option_.strike);
}

}  // namespace optionscope
