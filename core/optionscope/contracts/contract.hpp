#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <variant>
#include <vector>

#include "optionscope/contracts/asian.hpp"
#include "optionscope/contracts/asset.hpp"
#include "optionscope/contracts/barrier.hpp"
#include "optionscope/contracts/chooser.hpp"
#include "optionscope/contracts/compound.hpp"
#include "optionscope/contracts/custom.hpp"
#include "optionscope/contracts/digital.hpp"
#include "optionscope/contracts/forward.hpp"
#include "optionscope/contracts/forward_start.hpp"
#include "optionscope/contracts/gap.hpp"
#include "optionscope/contracts/lookback.hpp"
#include "optionscope/contracts/several_assets.hpp"
#include "optionscope/contracts/shout.hpp"
#include "optionscope/contracts/term_sheet.hpp"
#include "optionscope/contracts/touch.hpp"
#include "optionscope/contracts/vanilla.hpp"
#include "optionscope/market/market.hpp"

namespace optionscope {

template <ContractType... Types>
struct ContractList {
    template <class... More>
    using And = std::variant<Types..., More...>;
};

/// The list of contracts. A new one goes at the end, since the order is that of the menus.
using Contracts = ContractList<Vanilla, Digital, Barrier, Asian, Lookback, Spread, Basket, Rainbow, Compound, Forward,
                               Custom, Gap, Touch, Chooser, ForwardStart, Shout, TermSheet>;

using SingleContract = Contracts::And<Asset>;

struct Leg {
    double quantity = 1;
    SingleContract contract{};
    std::optional<double> premium{};
    std::optional<double> volatility{};

    static void fields(auto& self, auto&& field) {
        field(
            self.quantity,
            {.name = "quantity", .label = "Quantity", .help = "Negative if written.", .required = true, .limit = 1e9});
        field(self.contract, {.name = "contract",
                              .label = "Leg",
                              .help = "Any contract but a portfolio, or the underlying asset.",
                              .required = true});
        field(self.premium, {.name = "premium",
                             .label = "Premium",
                             .help = "What was paid for each unit. It counts in a profit, and not in the price. If "
                                     "left out: the leg's price today.",
                             .unit = Unit::money,
                             .limit = moneyLimit,
                             .movesPrice = false});
        field(self.volatility, {.name = "volatility",
                                .label = "Volatility",
                                .help = "Under Black-Scholes, the volatility at which this leg is valued. If left "
                                        "out: the model's.",
                                .unit = Unit::fraction,
                                .range = nonNegative,
                                .limit = 1000,
                                .unlikely = 3,
                                .usual = {0.01, 0.8}});
    }

    void check(const Checker& checker) const;
    [[nodiscard]] bool isAsset() const { return std::holds_alternative<Asset>(contract); }
};

struct Portfolio {
    std::vector<Leg> legs{};

    static constexpr Kind kind{"portfolio", "Portfolio",
                               "Several contracts on the same assets, whose expiries may differ."};
    static constexpr AssetRange assets{1, assetLimit};

    static void fields(auto& self, auto&& field) {
        field(self.legs, {.name = "legs",
                          .label = "Legs",
                          .help = "The contracts held, and how many of each.",
                          .required = true,
                          .longest = 100,
                          .item = "Leg"});
    }

    static Portfolio example() { return {{{1, Vanilla{.strike = 95}}, {-1, Vanilla{.strike = 110}}}}; }

    void check(const Checker& checker) const {
        if (legs.empty()) checker.at("legs").refuse("A portfolio needs at least one leg.");
    }
};

using Contract = Contracts::And<Portfolio>;

// What methods ask of any contract. To them a single contract is a portfolio of one.

/// Of any contract but a portfolio.
Description describe(const Contract& single);
bool isPortfolio(const Contract& contract);
std::vector<Leg> legsOf(const Contract& contract);
Contract asContract(const SingleContract& single);
/// Whether some leg is the underlying asset, or has a volatility of its own. Then each is priced alone.
bool needsLegsApart(const Contract& contract);
/// Adds to the volatility of each leg that has its own.
Contract withOwnVolatilitiesShifted(Contract contract, double by);
/// The path of a leg's contract in the request.
std::string pathOfLeg(const Contract& contract, std::size_t leg);

/// The latest expiry among the contract's legs.
double expiryOf(const Contract& contract);
/// The last time that matters to its value, which for a compound option is after its expiry.
double horizonOf(const Contract& contract);
/// A choice in an agenda counts, whoever makes it.
bool exercisesEarly(const Contract& contract);
/// Null for a portfolio, or a contract without one.
std::shared_ptr<const Agenda> agendaOf(const Contract& contract);
/// Those of any stage that comes within the life of a contract that is no portfolio.
ExerciseRights rightsOf(const Contract& single);
/// That of the legs which may be exercised early, if they agree, and otherwise plain exercise.
Act earlyActOf(const Contract& contract);
/// With every right to exercise early taken away.
Contract heldToExpiry(Contract contract);
Contract withExerciseOn(Contract contract, const Schedule& dates);
Dates datesOf(const Contract& contract);
std::vector<Level> levelsOf(const Contract& contract);
/// A portfolio may, whatever its legs.
bool neverPaysBelowZero(const Contract& contract);
/// Whether a small change in a path can change its payoff by a jump.
bool payoffJumps(const Contract& contract);
/// Whether some leg's payoff jumps and may be exercised at any moment, so that the path between dates matters.
bool exercisesOnJumps(const Contract& contract);

/// Refuses the wrong number of assets, and warns of what the spot has already set off.
void checkAgainstMarket(const Contract& contract, const Market& market, const Checker& request);

/// With whatever was to be taken from the spot written in, so that shifting the spot leaves the past alone.
Contract withHistoryFixed(Contract contract, double spot);
/// The spots around this one over which the value has no kink.
Range smoothSpotsOf(const Contract& contract, double spot);

/// Whether every leg has a linear payoff and nothing else, and all expire together.
bool isPathIndependent(const Contract& contract);
/// The payoffs of such a contract at the given prices.
void payoffOf(const Contract& contract, std::span<const double> prices, std::span<double> payoffs);
double payoffOf(const Contract& contract, double price);

/// The payoff of a contract that is no portfolio, if it is linear and nothing else can happen but its exercise.
std::optional<LinearPayoff> linearPayoffOf(const Contract& contract);
/// The vanilla option that a contract is, if it is one.
std::optional<Vanilla> asVanilla(const Contract& contract);
/// The same of one stage.
std::optional<Vanilla> asVanilla(const Stage& stage);

/// The name of what the contract is written on; empty for a portfolio, or if that is one asset's price.
std::string_view statisticNameOf(const Contract& contract);

}  // namespace optionscope
