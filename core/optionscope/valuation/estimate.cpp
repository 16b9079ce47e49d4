#include "optionscope/valuation/estimate.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <utility>

namespace optionscope {

std::string nameInSentence(Greek greek) {
    std::string name(kindOf(greek).label);
    name.front() = static_cast<char>(std::tolower(name.front()));
    return name;
}

std::vector<double> Greeks::operator[](Greek greek) const {
    const auto listOf = [](std::optional<double> value) { return value ? std::vector{*value} : std::vector<double>{}; };
    switch (greek) {
        case Greek::delta: return delta;
        case Greek::gamma: return gamma;
        case Greek::vega: return vega;
        case Greek::theta: return listOf(theta);
        case Greek::rho: return listOf(rho);
        case Greek::vanna: return vanna;
        case Greek::volga: return volga;
        case Greek::charm: return charm;
        case Greek::yieldRho: return yieldRho;
    }
    return {};
}

std::optional<double> Greeks::of(Greek greek, std::size_t asset) const {
    const std::vector<double> values = (*this)[greek];
    return values.empty() ? std::nullopt : std::optional(values[std::min(asset, values.size() - 1)]);
}

void Greeks::set(Greek greek, std::size_t asset, double value) {
    const auto setIn = [&](std::vector<double>& values) {
        values.resize(std::max(values.size(), asset + 1));
        values[asset] = value;
    };
    switch (greek) {
        case Greek::delta: setIn(delta); break;
        case Greek::gamma: setIn(gamma); break;
        case Greek::vega: setIn(vega); break;
        case Greek::theta: theta = value; break;
        case Greek::rho: rho = value; break;
        case Greek::vanna: setIn(vanna); break;
        case Greek::volga: setIn(volga); break;
        case Greek::charm: setIn(charm); break;
        case Greek::yieldRho: setIn(yieldRho); break;
    }
}

std::optional<PerAsset> Greeks::perAsset(const std::vector<double>& values) {
    return values.empty() ? std::nullopt : std::optional<PerAsset>(values);
}

void addScaled(Estimate& sum, double weight, const Estimate& term) {
    sum.price += weight * term.price;
    sum.raisedBy += weight * term.raisedBy;
    if (!sum.greeks || !term.greeks) return;
    Greeks combined;
    for (const Greek greek : allGreeks) {
        const std::vector<double> own = (*sum.greeks)[greek];
        const std::vector<double> other = (*term.greeks)[greek];
        if (own.size() != other.size()) continue;
        for (std::size_t asset = 0; asset < own.size(); ++asset) {
            combined.set(greek, asset, own[asset] + weight * other[asset]);
        }
    }
    sum.greeks = std::move(combined);
}

void Estimate::warn(WarningCode code, const std::string& sentence) { addWarning(*this, code, sentence); }

}  // namespace optionscope
