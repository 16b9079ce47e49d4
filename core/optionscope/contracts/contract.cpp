#include "optionscope/contracts/contract.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <type_traits>

#include "optionscope/contracts/final_payoff.hpp"

namespace optionscope {
namespace {

/// Calls visit(terms, quantity) for each leg.
template <class AnyContract, class Visit>
void forEachLeg(AnyContract& contract, Visit visit) {
    std::visit(
        [&]<class T>(T& held) {
            if constexpr (std::is_same_v<std::remove_const_t<T>, Portfolio>) {
                for (auto& leg : held.legs) std::visit([&](auto& terms) { visit(terms, leg.quantity); }, leg.contract);
            } else {
                visit(held, 1.0);
            }
        },
        contract);
}

/// The largest of measure(terms) over the legs; for a test, whether any passes.
template <class Value, class Measure>
Value mostOf(const Contract& contract, Measure measure) {
    Value most{};
    forEachLeg(contract, [&](const auto& terms, double /*quantity*/) { most = std::max<Value>(most, measure(terms)); });
    return most;
}

void checkAssetCount(const Kind& kind, AssetRange allowed, const Checker& spot) {
    const std::size_t count = spot.assetCount();
    if (count >= allowed.least && count <= allowed.most) return;
    spot.refuse(std::string(kind.label) + " contracts take " +
                (allowed.most == 1 ? "one asset" : "a list of two spots") + ", but the spot lists " +
                std::to_string(count) + '.');
}

}  // namespace

std::vector<Leg> legsOf(const Contract& contract) {
    std::vector<Leg> legs;
    forEachLeg(contract, [&](const auto& terms, double quantity) { legs.push_back({quantity, terms}); });
    return legs;
}

Contract asContract(const SingleContract& single) {
    return std::visit([](const auto& terms) { return Contract(terms); }, single);
}

std::string pathOfLeg(const Contract& contract, std::size_t leg) {
    return std::holds_alternative<Portfolio>(contract) ? "contract.legs." + std::to_string(leg) + ".contract"
                                                       : "contract";
}

double expiryOf(const Contract& contract) {
    return mostOf<double>(contract, [](const auto& terms) { return terms.expiry; });
}

double horizonOf(const Contract& contract) {
    return mostOf<double>(contract, [](const auto& terms) {
        if constexpr (requires { terms.horizon(); }) return terms.horizon();
        return terms.expiry;
    });
}

bool exercisesEarly(const Contract& contract) {
    return mostOf<bool>(contract, [](const auto& terms) {
        if constexpr (requires { terms.exercisesEarly(); }) return terms.exercisesEarly();
        return ExerciseRights::of(terms).any();
    });
}

ExerciseRights rightsOf(const Contract& single) {
    ExerciseRights rights;
    forEachLeg(single, [&](const auto& terms, double /*quantity*/) { rights = ExerciseRights::of(terms); });
    return rights;
}

Contract heldToExpiry(Contract contract) {
    forEachLeg(contract, [](auto& terms, double /*quantity*/) {
        terms.exercise = Exercise::european;
        if constexpr (requires { terms.underlying; }) terms.underlying.exercise = Exercise::european;
    });
    return contract;
}

Contract withExerciseOn(Contract contract, const Schedule& dates) {
    forEachLeg(contract, [&](auto& terms, double /*quantity*/) {
        terms.exercise = Exercise::bermudan;
        terms.exerciseDates = dates;
    });
    return contract;
}

bool neverPaysBelowZero(const Contract& contract) {
    return std::visit(
        [](const auto& terms) {
            return requires { terms.right; };
        },
        contract);
}

bool payoffJumps(const Contract& contract) {
    return mostOf<bool>(contract, [](const auto& terms) {
        if constexpr (requires { terms.jumps(); }) return terms.jumps();
        return false;
    });
}

bool exercisesOnJumps(const Contract& contract) {
    return mostOf<bool>(contract,
                        [](const auto& terms) { return ExerciseRights::of(terms).always && payoffJumps(terms); });
}

Dates datesOf(const Contract& contract) {
    Dates all{.expiry = expiryOf(contract)};
    forEachLeg(contract, [&](const auto& terms, double /*quantity*/) {
        const Dates own = terms.dates();
        all.times.insert(all.times.end(), own.times.begin(), own.times.end());
        if (own.expiry < all.expiry) all.times.push_back(own.expiry);
        all.needsSteps |= own.needsSteps;
        all.watched |= own.watched;
    });
    std::sort(all.times.begin(), all.times.end());
    all.times.erase(std::unique(all.times.begin(), all.times.end()), all.times.end());
    return all;
}

std::vector<Level> levelsOf(const Contract& contract) {
    std::vector<Level> all;
    forEachLeg(contract, [&](const auto& terms, double /*quantity*/) {
        for (const Level& level : terms.levels()) {
            if (std::find(all.begin(), all.end(), level) == all.end()) all.push_back(level);
        }
    });
    return all;
}

void checkAgainstMarket(const Contract& contract, const Market& market, const Checker& request) {
    const Checker inMarket = request.at("market");
    std::size_t leg = 0;
    forEachLeg(contract, [&]<class T>(const T& terms, double /*quantity*/) {
        const std::string datesPath = pathOfLeg(contract, leg++) + ".exerciseDates";
        if (terms.exercise == Exercise::bermudan) terms.exerciseDates.checkAgainst(terms.expiry, request.at(datesPath));
        checkAssetCount(T::kind, assetRangeOf<T>, inMarket.at("spot"));
        if constexpr (requires { terms.checkAgainstSpot(0, request); }) terms.checkAgainstSpot(market.spot[0], request);
    });
}

Contract withHistoryFixed(Contract contract, double spot) {
    forEachLeg(contract, [spot](auto& terms, double /*quantity*/) {
        if constexpr (requires { terms.fixHistory(spot); }) terms.fixHistory(spot);
    });
    return contract;
}

Range smoothSpotsOf(const Contract& contract, double spot) {
    Range all;
    forEachLeg(contract, [&](const auto& terms, double /*quantity*/) {
        if constexpr (requires { terms.smoothSpots(spot); }) {
            const Range own = terms.smoothSpots(spot);
            all = {std::max(all.least, own.least), std::min(all.most, own.most)};
        }
    });
    return all;
}

bool isPathIndependent(const Contract& contract) {
    const double expiry = expiryOf(contract);
    return !mostOf<bool>(contract,
                         [expiry]<class T>(const T& terms) { return !PathIndependent<T> || terms.expiry != expiry; });
}

void payoffOf(const Contract& contract, std::span<const double> prices, std::span<double> payoffs) {
    const bool sums = std::holds_alternative<Portfolio>(contract);
    std::vector<double> own(sums ? prices.size() : 0);
    std::fill_n(payoffs.begin(), own.size(), 0);
    forEachLeg(contract, [&]<class T>(const T& terms, double quantity) {
        if constexpr (PathIndependent<T>) terms.payoff(prices, sums ? own : payoffs);
        for (std::size_t i = 0; i < own.size(); ++i) payoffs[i] += quantity * own[i];
    });
}

double payoffOf(const Contract& contract, double price) {
    std::array payoff{0.0};
    payoffOf(contract, std::array{price}, payoff);
    return payoff[0];
}

std::unique_ptr<PathPayoff> pathPayoffOf(const SingleContract& contract, const PathSetting& setting) {
    return std::visit([&](const auto& terms) { return terms.pathPayoff(setting); }, contract);
}

std::string_view statisticNameOf(const Contract& contract) {
    return std::visit(
        [](const auto& held) -> std::string_view {
            if constexpr (requires { held.statisticName(); }) return held.statisticName();
            return {};
        },
        contract);
}

}  // namespace optionscope
