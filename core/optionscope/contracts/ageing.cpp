#include "optionscope/contracts/ageing.hpp"

#include <string>
#include <utility>

// A table with an overload of `agedTerms` for each contract that has a past, or a date besides those of exercise.

namespace optionscope {
namespace {

constexpr std::string_view untouched = "No barrier is touched between today and that date.";
constexpr std::string_view straightPath = "The price moves to its new level in a straight line.";

/// The time from the end of a passage to a date, which is exactly 0 if they differ by rounding alone.
double timeUntil(double date, const Passage& passage) {
    return std::abs(date - passage.time) <= sameDateTolerance * date ? 0 : date - passage.time;
}

/// A schedule's dates before the end of a passage, and those from then on, which count from then.
struct SplitSchedule {
    std::vector<double> past{};
    Schedule left{};

    SplitSchedule(const Schedule& schedule, double expiry, const Passage& passage) {
        if (schedule.continuous() || passage.time == 0) {
            left = schedule;
            return;
        }
        std::vector<double> later;
        for (const double date : schedule.times(expiry)) {
            const double wait = timeUntil(date, passage);
            wait < 0 ? past.push_back(date) : later.push_back(wait);
        }
        left = std::move(later);
    }

    [[nodiscard]] bool isOver() const { return left.list() != nullptr && left.list()->empty(); }
};

/// Moves the expiry and the dates of exercise.
template <class T>
T nearerExpiry(T terms, const Passage& passage) {
    if constexpr (HasExerciseStyle<T>) {
        if (terms.exercise == Exercise::bermudan) {
            const SplitSchedule dates(terms.exerciseDates, terms.expiry, passage);
            dates.isOver() ? void(terms.exercise = Exercise::european) : void(terms.exerciseDates = dates.left);
        }
    }
    terms.expiry = timeUntil(terms.expiry, passage);
    return terms;
}

template <class T>
Aged agedTerms(const T& terms, const Passage& passage) {
    if (terms.describe().hasNoPast()) return {nearerExpiry(terms, passage)};
    throw Error(ErrorCode::unsupported, "contract.payoff",
                "This payoff depends on the path or on the time, and its terms have no place for what is past, so it "
                "cannot be valued on a later date.");
}

Aged agedTerms(const TermSheet& /*terms*/, const Passage& /*passage*/) {
    throw Error(
        ErrorCode::unsupported, "contract.text",
        "A term sheet's dates count from today and its variables start at 0, so it cannot be valued on a later date.");
}

Aged agedTerms(const Barrier& terms, const Passage& passage) {
    Barrier later = nearerExpiry(terms, passage);
    const SplitSchedule dates(terms.monitoring, terms.expiry, passage);
    later.monitoring = dates.left;
    const bool isTouched = terms.barriers().areTouchedToday(passage.market.spot[0]);
    if (!isTouched && !dates.isOver()) return {.contract = later, .assumption = untouched};
    const std::string_view assumption = isTouched ? "" : untouched;
    if (isTouched != (terms.knock == Knock::in))
        return {.sum = terms.rebate, .due = isTouched ? 0 : later.expiry, .assumption = assumption};
    return {.contract = Vanilla{later.right, later.strike, later.expiry, later.exercise, later.exerciseDates},
            .assumption = assumption};
}

Aged agedTerms(const Touch& terms, const Passage& passage) {
    Touch later = nearerExpiry(terms, passage);
    const SplitSchedule dates(terms.monitoring, terms.expiry, passage);
    later.monitoring = dates.left;
    const bool isTouched = terms.barriers().areTouchedToday(passage.market.spot[0]);
    if (!isTouched && !dates.isOver()) return {.contract = later, .assumption = untouched};
    return {.sum = isTouched == (terms.pays == TouchPays::ifUntouched) ? 0 : terms.cash,
            .due = terms.pays == TouchPays::onTouch ? 0 : later.expiry,
            .assumption = isTouched ? "" : untouched};
}

/// The mean of the log price over a passage.
double meanLogPrice(const Passage& passage) {
    const double start = passage.market.spot[0];
    const double rise = passage.endPrice / start - 1;
    return std::log(start) +
           (std::abs(rise) < 1e-8 ? rise / 2 : std::log(passage.endPrice / start) * (1 + 1 / rise) - 1);
}

Aged agedTerms(const Asian& terms, const Passage& passage) {
    Asian later = nearerExpiry(terms, passage);
    const bool isGeometric = terms.average == Average::geometric;
    const auto term = [=](double price) { return isGeometric ? std::log(price) : price; };
    PastFixings past = terms.past.value_or(PastFixings{});
    double weight = terms.fixings.continuous() ? past.years.value_or(0) : past.count.value_or(0);
    double total = weight * term(past.average);
    if (terms.fixings.continuous()) {
        total += passage.time * (isGeometric ? meanLogPrice(passage) : passage.priceAt(passage.time / 2));
        past.years = weight += passage.time;
    } else {
        const SplitSchedule dates(terms.fixings, terms.expiry, passage);
        later.fixings = dates.left;
        for (const double date : dates.past) total += term(passage.priceAt(date));
        past.count = static_cast<int>(weight += static_cast<double>(dates.past.size()));
    }
    if (weight > 0) {
        past.average = isGeometric ? std::exp(total / weight) : total / weight;
        later.past = past;
    }
    return {.contract = later, .assumption = straightPath};
}

Aged agedTerms(const Lookback& terms, const Passage& passage) {
    Lookback later = nearerExpiry(terms, passage);
    later.fixHistory(passage.market.spot[0]);
    double& extreme = later.extreme.value();
    const SplitSchedule dates(terms.monitoring, terms.expiry, passage);
    later.monitoring = dates.left;
    for (const double date : dates.past) {
        if (terms.direction() * (passage.priceAt(date) - extreme) > 0) extreme = passage.priceAt(date);
    }
    if (!dates.isOver()) return {.contract = later, .assumption = straightPath};
    if (terms.style == LookbackStyle::floating) {
        return {.contract = Vanilla{later.right, extreme, later.expiry, later.exercise, later.exerciseDates},
                .assumption = straightPath};
    }
    // A sum that can no longer change is taken at the first chance.
    const ExerciseRights rights = ExerciseRights::of(later);
    return {.sum = std::max(signOf(terms.right) * (extreme - terms.strike), 0.0),
            .due = rights.always          ? 0
                   : rights.dates.empty() ? later.expiry
                                          : rights.dates.front(),
            .assumption = straightPath};
}

Aged agedTerms(const Compound& terms, const Passage& passage) {
    Compound later = nearerExpiry(terms, passage);
    later.underlying = nearerExpiry(terms.underlying, passage);
    return {later};
}

Aged agedTerms(const Chooser& terms, const Passage& passage) {
    Chooser later = nearerExpiry(terms, passage);
    later.choice = timeUntil(terms.choice, passage);
    if (later.choice >= 0) return {later};
    // By put-call parity, the call was the better choice if the forward was then above the strike.
    const Market& market = passage.market;
    double forward = passage.priceAt(terms.choice) * std::exp(market.growth(0, terms.choice, terms.expiry));
    for (const Dividend& dividend : market.dividendsBy(terms.expiry)) {
        if (dividend.time > terms.choice)
            forward -= dividend.amount * std::exp(market.growth(0, dividend.time, terms.expiry));
    }
    return {.contract = Vanilla{forward > terms.strike ? Right::call : Right::put, terms.strike, later.expiry},
            .assumption = straightPath};
}

Aged agedTerms(const ForwardStart& terms, const Passage& passage) {
    ForwardStart later = nearerExpiry(terms, passage);
    later.start = timeUntil(terms.start, passage);
    if (later.start >= 0 && terms.start > 0) return {later};
    return {.contract = Vanilla{terms.right, terms.moneyness * passage.priceAt(terms.start), later.expiry},
            .assumption = terms.start > 0 ? straightPath : ""};
}

Aged agedTerms(const Shout& terms, const Passage& passage) {
    Shout later = nearerExpiry(terms, passage);
    const SplitSchedule dates(terms.shoutDates, terms.expiry, passage);
    later.shoutDates = dates.left;
    if (dates.isOver() || later.expiry == 0) return {Vanilla{terms.right, terms.strike, later.expiry}};
    return {later};
}

}  // namespace

Aged aged(const Contract& single, const Passage& passage) {
    const SingleContract terms = legsOf(single).front().contract;
    return std::visit(
        [&]<class T>(const T& held) -> Aged {
            if constexpr (std::is_same_v<T, Asset>) {
                return {held.asForward()};
            } else {
                return agedTerms(held, passage);
            }
        },
        terms);
}

}  // namespace optionscope
