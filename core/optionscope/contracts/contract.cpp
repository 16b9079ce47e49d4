#include "optionscope/contracts/contract.hpp"

#include <stdexcept>
#include <string>
#include <type_traits>

#include "optionscope/contracts/final_payoff.hpp"

namespace optionscope {

double expiryOf(const Contract& contract) {
    return std::visit([](const auto& held) { return held.expiry; }, contract);
}

Exercise exerciseOf(const Contract& contract) {
    return std::visit([](const auto& held) { return held.exercise; }, contract);
}

Dates datesOf(const Contract& contract) {
    return std::visit([](const auto& held) { return held.dates(); }, contract);
}

std::vector<Level> levelsOf(const Contract& contract) {
    return std::visit([](const auto& held) { return held.levels(); }, contract);
}

void checkAssetCount(const Contract& contract, const Checker& checker) {
    if (checker.assetCount() == 1) return;
    checker.refuse(std::string(kindOf(contract).label) + " contracts take one asset, but the spot lists " +
                   std::to_string(checker.assetCount()) + '.');
}

Contract withExpiry(Contract contract, double expiry) {
    const double before = expiryOf(contract);
    std::visit(
        [&](auto& held) {
            held.expiry = expiry;
            forEachField(held, [&]<class Member>(Member& member, const Field& /*field*/) {
                if constexpr (std::is_same_v<Member, Schedule>) {
                    if (before > 0) member = member.stretched(expiry / before);
                }
            });
        },
        contract);
    return contract;
}

bool isPathIndependent(const Contract& contract) {
    return std::visit([]<class T>(const T& /*held*/) { return PathIndependent<T>; }, contract);
}

void payoffOf(const Contract& contract, std::span<const double> prices, std::span<double> payoffs) {
    std::visit(
        [&]<class T>(const T& held) {
            if constexpr (PathIndependent<T>) {
                held.payoff(prices, payoffs);
            } else {
                throw std::logic_error("This contract's payoff depends on the path.");
            }
        },
        contract);
}

std::unique_ptr<PathPayoff> pathPayoffOf(const Contract& contract, const Timeline& timeline) {
    return std::visit([&](const auto& held) { return held.pathPayoff(timeline); }, contract);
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
