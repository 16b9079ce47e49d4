#include "optionscope/methods/simulation/barrier_watch.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/math/column_functions.hpp"
#include "optionscope/math/normal.hpp"
#include "optionscope/random/ziggurat.hpp"

namespace optionscope {
namespace {

/// The share of a bridge's time that has gone at its first touch of a level, given that there is one and the level's
/// distances from its ends. The time gone over the time left is inverse Gaussian, with a mean of `from` / `to`, and is
/// drawn as by Michael, Schucany and Haas (1976).
double touchMoment(double from, double to, double variance, RandomStream& noise) {
    const double mean = from / std::max(to, 1e-12);
    const double half = mean * std::pow(normalQuantile(noise.uniform()), 2) * variance / (2 * from * from);
    const double smaller = mean / (1 + half + std::sqrt(half * (2 + half)));
    const double ratio = noise.uniform() * (mean + smaller) <= mean ? smaller : mean * mean / smaller;
    return from > 0 && std::isfinite(ratio) ? ratio / (1 + ratio) : 0;
}

}  // namespace

BarrierWatch::BarrierWatch(Barriers barriers, double expiry, const Timeline& timeline, bool drawsTouches, double rebate,
                           TouchAmount amount)
    : barriers_(std::move(barriers)),
      amount_(drawsTouches ? std::move(amount) : nullptr),
      watched_(timeline.watchedDates(barriers_.monitoring, expiry)),
      rebate_(rebate),
      drawsTouches_(drawsTouches),
      paysAtTouch_(rebate != 0 || amount_) {}

void BarrierWatch::observe(std::size_t date, const PathBlock& paths, Column& untouched, Column& paid, Column* touched) {
    if (date == 0) {
        corridor_ = {std::log(barriers_.lower.value_or(0) / paths.spot()),
                     std::log(barriers_.upper.value_or(unbounded) / paths.spot())};
    }
    if (!watched_[date]) return;
    const Accounts accounts{untouched, paid, touched};
    if (date == 0 || !barriers_.monitoring.continuous())
        return observeDate(accounts, paths, date > 0 && paths.logReturnBeforeDividend() == nullptr);
    if (paysAtTouch_) {
        logarithms(stepInterest_, paths.discount());
        compute(
            stepInterest_, [](Lanes after, Lanes before) { return before - after; }, stepInterest_, logDiscount_);
        share_.fill(0);
    }
    paths.followStep([&](const Column& to, const Column& variance, const Column* share) {
        cross(accounts, to, variance, share, paths);
    });
}

void BarrierWatch::observeDate(const Accounts& accounts, const PathBlock& paths, bool isForeseen) {
    corridor_.inside(stays_, paths.logReturn());
    if (paysAtTouch_) {
        Column amounts = paths.discount();
        logarithms(logDiscount_, amounts);
        for (std::size_t path = 0; amount_ && path < blockSize; ++path) {
            if (accounts.untouched[path] > stays_[path]) amounts[path] *= amount_(paths.price()[path], isForeseen);
        }
        payTouches(accounts, amount_ ? 1 : rebate_, amounts);
    }
    moveOn(accounts, paths.logReturn());
}

void BarrierWatch::cross(const Accounts& accounts, const Column& to, const Column& variance, const Column* share,
                         const PathBlock& paths) {
    corridor_.survival(stays_, previous_, to, variance);
    if (drawsTouches_) {
        for (double& chance : stays_) chance = paths.noise().uniform() < chance ? 1 : 0;
    }
    if (paysAtTouch_) {
        Column interest = share_;
        share != nullptr ? copy(share_, *share) : share_.fill(1);
        compute(
            interest, [](Lanes before, Lanes after, Lanes whole) { return (after - before) * whole; }, interest, share_,
            stepInterest_);
        drawsTouches_ ? payDrawnTouches(accounts, to, variance, interest, paths)
                      : payInterestOnEarlyTouch(accounts, to, variance, interest, paths.noise().branch());
        addScaled(logDiscount_, -1, interest);
        if (!drawsTouches_) {
            exponentials(interest, logDiscount_);
            payTouches(accounts, rebate_, interest);
        }
    }
    moveOn(accounts, to);
}

void BarrierWatch::moveOn(const Accounts& accounts, const Column& to) {
    if (accounts.touched == nullptr) {
        multiply(accounts.untouched, stays_);
    } else {
        const auto move = [](double* untouched, double* touched, const double* stays) {
            const Lanes before = lanes::load(untouched);
            const Lanes after = before * lanes::load(stays);
            lanes::store(untouched, after);
            lanes::store(touched, lanes::load(touched) + (before - after));
        };
        forEachVector(blockSize, move, accounts.untouched.data(), accounts.touched->data(), stays_.data());
    }
    copy(previous_, to);
}

void BarrierWatch::payTouches(const Accounts& accounts, double weight, const Column& amounts) const {
    compute(
        accounts.paid,
        [weight](Lanes sum, Lanes alive, Lanes stays, Lanes amount) {
            return sum + weight * amount * (alive - alive * stays);
        },
        accounts.paid, accounts.untouched, stays_, amounts);
}

/// Of two barriers, a bridge is taken to have touched the nearer, which is right while steps are short.
void BarrierWatch::payDrawnTouches(const Accounts& accounts, const Column& to, const Column& variance,
                                   const Column& interest, const PathBlock& paths) {
    RandomStream noise = paths.noise().branch();
    for (std::size_t path = 0; path < blockSize; ++path) {
        if (accounts.untouched[path] <= stays_[path]) continue;
        const bool diffuses = variance[path] > 0;
        const double middle = (previous_[path] + to[path]) / 2;
        const bool isLower = middle - corridor_.lower < corridor_.upper - middle;
        const double level = isLower ? corridor_.lower : corridor_.upper;
        const double moment =
            diffuses ? touchMoment(std::abs(previous_[path] - level), std::abs(to[path] - level), variance[path], noise)
                     : 1;
        const double discount = std::exp(logDiscount_[path] - moment * interest[path]);
        const double price =
            diffuses ? (isLower ? barriers_.lower : barriers_.upper).value_or(0) : paths.spot() * std::exp(to[path]);
        accounts.paid[path] += discount * (amount_ ? amount_(price, diffuses) : rebate_);
    }
}

/// A rebate is paid at the touch, not at the bridge's end. The difference is the interest earned at each moment by
/// which a touch has come, so one random moment, with the bridge's price then, estimates it unbiased.
void BarrierWatch::payInterestOnEarlyTouch(const Accounts& accounts, const Column& to, const Column& variance,
                                           const Column& interest, RandomStream noise) {
    Column moment{};
    Column then{};
    noise.fillUniform(moment);
    fillByZiggurat(noise, then);
    const auto bridged = [](Lanes z, Lanes u, Lanes from, Lanes end, Lanes v) {
        return from + u * (end - from) + lanes::sqrt(v * u * (1 - u)) * z;
    };
    compute(then, bridged, then, moment, previous_, to, variance);
    Column varianceThen = variance;
    multiply(varianceThen, moment);
    Column stays{};
    corridor_.survival(stays, previous_, then, varianceThen);

    Column& discount = moment;
    compute(
        discount, [](Lanes u, Lanes before, Lanes whole) { return before - u * whole; }, moment, logDiscount_,
        interest);
    exponentials(discount, discount);
    const auto addEarned = [rebate = rebate_](Lanes sum, Lanes alive, Lanes untouched, Lanes factor, Lanes whole) {
        return sum + rebate * alive * (1 - untouched) * factor * whole;
    };
    compute(accounts.paid, addEarned, accounts.paid, accounts.untouched, stays, discount, interest);
}

}  // namespace optionscope
