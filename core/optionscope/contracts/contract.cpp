#include "optionscope/contracts/contract.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <type_traits>
#include <utility>

#include "optionscope/contracts/agenda/agenda.hpp"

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

/// The largest of measure(description) over the legs; for a test, whether any passes.
template <class Value, class Measure>
Value mostOf(const Contract& contract, Measure measure) {
    Value most{};
    forEachLeg(contract, [&](const auto& terms, double /*quantity*/) {
        most = std::max<Value>(most, measure(terms.describe()));
    });
    return most;
}

template <class T>
double expiryOfTerms(const T& terms) {
    if constexpr (T::capabilities.hasAgenda) {
        return terms.agenda()->dates.back().time;
    } else {
        return terms.expiry;
    }
}

/// Limits exercise to these dates or, given none, takes it away.
Contract withExercise(Contract contract, const std::optional<Schedule>& dates) {
    forEachLeg(contract, [&]<class T>(T& terms, double /*quantity*/) {
        if constexpr (T::capabilities.exercise == ExerciseTerms::own) terms.exerciseOn(dates);
        if constexpr (T::capabilities.exercise == ExerciseTerms::style) {
            terms.exercise = dates ? Exercise::bermudan : Exercise::european;
            if (dates) terms.exerciseDates = *dates;
        }
    });
    return contract;
}

std::optional<LinearPayoff> linearPayoffIn(const Description& description) {
    return description.isPlain() ? description.first().payoff.linear : std::nullopt;
}

void checkAssetCount(const Kind& kind, AssetRange allowed, const Checker& spot) {
    const std::size_t count = spot.assetCount();
    if (count >= allowed.least && count <= allowed.most) return;
    spot.refuse(std::string(kind.label) + " contracts take " +
                (allowed.most == 1 ? "one asset" : "a list of two spots") + ", but the spot lists " +
                std::to_string(count) + '.');
}

}  // namespace

void Leg::check(const Checker& checker) const {
    if (premium.value_or(0) >= 0 || !(isAsset() || neverPaysBelowZero(asContract(contract)))) return;
    checker.at("premium").refuse(
        "Premium must be at least 0. For a leg that was sold, give the price received and a negative quantity.");
}

Description describe(const Contract& single) {
    return std::visit(
        []<class T>(const T& terms) -> Description {
            if constexpr (ContractType<T>) {
                return terms.describe();
            } else {
                throw Error(ErrorCode::unsupported, "contract.type", "This takes one contract, and not a portfolio.");
            }
        },
        single);
}

bool isPortfolio(const Contract& contract) { return std::holds_alternative<Portfolio>(contract); }

std::vector<Leg> legsOf(const Contract& contract) {
    if (const auto* portfolio = std::get_if<Portfolio>(&contract)) return portfolio->legs;
    std::vector<Leg> legs;
    forEachLeg(contract, [&](const auto& terms, double quantity) { legs.push_back({quantity, terms}); });
    return legs;
}

Contract asContract(const SingleContract& single) {
    return std::visit(
        []<class T>(const T& terms) -> Contract {
            if constexpr (std::is_same_v<T, Asset>) {
                return terms.asForward();
            } else {
                return terms;
            }
        },
        single);
}

bool needsLegsApart(const Contract& contract) {
    const auto* portfolio = std::get_if<Portfolio>(&contract);
    return portfolio != nullptr && std::any_of(portfolio->legs.begin(), portfolio->legs.end(),
                                               [](const Leg& leg) { return leg.volatility || leg.isAsset(); });
}

Contract withOwnVolatilitiesShifted(Contract contract, double by) {
    if (auto* portfolio = std::get_if<Portfolio>(&contract)) {
        for (Leg& leg : portfolio->legs) {
            if (leg.volatility) *leg.volatility += by;
        }
    }
    return contract;
}

std::string pathOfLeg(const Contract& contract, std::size_t leg) {
    return isPortfolio(contract) ? "contract.legs." + std::to_string(leg) + ".contract" : "contract";
}

double expiryOf(const Contract& contract) {
    double last = 0;
    forEachLeg(contract, [&](const auto& terms, double /*quantity*/) { last = std::max(last, expiryOfTerms(terms)); });
    return last;
}

// Every method asks the next three many times, so they are answered from the terms where the capabilities allow.

double horizonOf(const Contract& contract) {
    double last = 0;
    forEachLeg(contract, [&]<class T>(const T& terms, double /*quantity*/) {
        last = std::max(last, T::capabilities.isOutlasted ? terms.describe().horizon() : expiryOfTerms(terms));
    });
    return last;
}

bool exercisesEarly(const Contract& contract) {
    bool any = false;
    forEachLeg(contract, [&]<class T>(const T& terms, double /*quantity*/) {
        if constexpr (T::capabilities.exercise == ExerciseTerms::style) any |= ExerciseRights::of(terms).any();
        if constexpr (T::capabilities.hasAgenda) any |= terms.agenda()->hasChoices;
        if constexpr (T::capabilities.exercise == ExerciseTerms::own) {
            const Description description = terms.describe();
            for (const Stage& stage : description.stages) any |= stage.rights.any();
        }
    });
    return any;
}

std::shared_ptr<const Agenda> agendaOf(const Contract& contract) {
    const auto* sheet = std::get_if<TermSheet>(&contract);
    return sheet != nullptr ? sheet->agenda() : nullptr;
}

ExerciseRights rightsOf(const Contract& single) {
    return std::visit(
        [&]<class T>(const T& terms) -> ExerciseRights {
            if constexpr (ContractType<T>) {
                if constexpr (T::capabilities.exercise == ExerciseTerms::style) return ExerciseRights::of(terms);
            }
            const Description description = describe(single);
            return description.stages[description.exercisedStage()].rights;
        },
        single);
}

Act earlyActOf(const Contract& contract) {
    std::optional<Act> shared;
    forEachLeg(contract, [&](const auto& terms, double /*quantity*/) {
        const Description leg = terms.describe();
        if (leg.stages[leg.exercisedStage()].rights.any())
            shared = !shared || shared->verb == leg.act.verb ? leg.act : Act{};
    });
    return shared.value_or(Act{});
}

Contract heldToExpiry(Contract contract) { return withExercise(std::move(contract), std::nullopt); }

Contract withExerciseOn(Contract contract, const Schedule& dates) { return withExercise(std::move(contract), dates); }

bool neverPaysBelowZero(const Contract& contract) {
    return !isPortfolio(contract) && describe(contract).neverPaysBelowZero;
}

bool payoffJumps(const Contract& contract) {
    return mostOf<bool>(contract, [](const Description& leg) { return leg.jumps(); });
}

bool exercisesOnJumps(const Contract& contract) {
    return mostOf<bool>(contract,
                        [](const Description& leg) { return leg.first().rights.always && leg.first().payoff.jumps; });
}

Dates datesOf(const Contract& contract) {
    Dates all{.expiry = expiryOf(contract)};
    forEachLeg(contract, [&](const auto& terms, double /*quantity*/) {
        const Dates own = terms.describe().dates();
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
        const Description description = terms.describe();
        for (const Level& level : description.levels) {
            if (level.price >= 0 && std::find(all.begin(), all.end(), level) == all.end()) all.push_back(level);
        }
    });
    return all;
}

void checkAgainstMarket(const Contract& contract, const Market& market, const Checker& request) {
    const Checker inMarket = request.at("market");
    std::size_t leg = 0;
    forEachLeg(contract, [&]<class T>(const T& terms, double /*quantity*/) {
        const std::string datesPath = pathOfLeg(contract, leg++) + ".exerciseDates";
        if constexpr (T::capabilities.exercise == ExerciseTerms::style) {
            if (terms.exercise == Exercise::bermudan)
                terms.exerciseDates.checkAgainst(terms.expiry, request.at(datesPath));
        }
        checkAssetCount(T::kind, T::assets, inMarket.at("spot"));
        if constexpr (T::capabilities.checksSpot) terms.checkAgainstSpot(market.spot[0], request);
    });
}

Contract withHistoryFixed(Contract contract, double spot) {
    forEachLeg(contract, [&]<class T>(T& terms, double /*quantity*/) {
        if constexpr (T::capabilities.remembersSpot) terms.fixHistory(spot);
    });
    return contract;
}

Range smoothSpotsOf(const Contract& contract, double spot) {
    Range all;
    forEachLeg(contract, [&](const auto& terms, double /*quantity*/) {
        const Range own = terms.describe().smoothSpots(spot);
        all = {std::max(all.least, own.least), std::min(all.most, own.most)};
    });
    return all;
}

bool isPathIndependent(const Contract& contract) {
    return !mostOf<bool>(contract, [expiry = expiryOf(contract)](const Description& leg) {
        return !linearPayoffIn(leg) || leg.expiry != expiry;
    });
}

void payoffOf(const Contract& contract, std::span<const double> prices, std::span<double> payoffs) {
    std::vector<double> own(prices.size());
    std::fill_n(payoffs.begin(), own.size(), 0);
    forEachLeg(contract, [&](const auto& terms, double quantity) {
        payOn(terms.describe().first().payoff.payout, expiryOfTerms(terms), prices, own);
        for (std::size_t i = 0; i < own.size(); ++i) payoffs[i] += quantity * own[i];
    });
}

double payoffOf(const Contract& contract, double price) {
    std::array payoff{0.0};
    payoffOf(contract, std::array{price}, payoff);
    return payoff[0];
}

std::optional<LinearPayoff> linearPayoffOf(const Contract& contract) {
    return isPortfolio(contract) ? std::nullopt : linearPayoffIn(describe(contract));
}

std::optional<Vanilla> asVanilla(const Contract& contract) {
    if (const auto* option = std::get_if<Vanilla>(&contract)) return *option;
    if (isPortfolio(contract)) return std::nullopt;
    const Description description = describe(contract);
    return description.isPlain() ? asVanilla(description.first()) : std::nullopt;
}

std::optional<Vanilla> asVanilla(const Stage& stage) {
    if (!stage.isPlain() || !stage.payoff.isOption()) return std::nullopt;
    Vanilla option{*stage.payoff.linear->side, stage.payoff.linear->level, stage.expiry};
    if (stage.rights.any()) option.exercise = stage.rights.always ? Exercise::american : Exercise::bermudan;
    if (!stage.rights.dates.empty()) option.exerciseDates = stage.rights.dates;
    return option;
}

std::string_view statisticNameOf(const Contract& contract) {
    return isPortfolio(contract) ? std::string_view() : describe(contract).underlying.name;
}

}  // namespace optionscope
