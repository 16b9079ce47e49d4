#include "optionscope/pricing/script.hpp"

#include <algorithm>
#include <cmath>

namespace optionscope {
namespace {

/// Running a script again costs more than a formula does, so a step takes several pricings that end at once.
constexpr int pricingsInStep = 6;

}  // namespace

const Result& Priced::value() const {
    if (!result) throw Error(refusal.value());
    return *result;
}

const Priced& Script::price(const std::function<JobPtr<Result>()>& start) {
    if (nextPrice_ == prices_.size()) {
        if (++startedInStep_ > pricingsInStep) throw Suspension{};
        try {
            running_ = start();
        } catch (const Error& refusal) {
            prices_.push_back({.refusal = refusal});
        }
        if (running_) stepPricing();
        if (running_) throw Suspension{};
    }
    return prices_[nextPrice_++];
}

double Script::compute(const std::function<double()>& number) {
    if (nextAnswer_ == answers_.size()) answers_.push_back(number());
    return answers_[nextAnswer_++];
}

void Script::beginPhase(double until, double expected) { phase_ = {phase_.until, until, expected, nextPrice_}; }

void Script::stepPricing() {
    try {
        if (!running_->done()) running_->step();
        if (!running_->done()) return;
        prices_.push_back({.result = running_->finish()});
    } catch (const Error& refusal) {
        prices_.push_back({.refusal = refusal});
    }
    running_.reset();
}

void Script::advance(const std::function<void()>& body) {
    if (running_) {
        stepPricing();
    } else {
        nextPrice_ = nextAnswer_ = 0;
        startedInStep_ = 0;
        phase_ = {};
        try {
            return body();
        } catch (const Suspension&) {
            // The next step goes on from here.
        }
    }
    // The count may overrun what was expected, so the last fifth of a phase is approached and never reached.
    const double count =
        static_cast<double>(prices_.size() - phase_.firstPricing) + (running_ ? running_->progress() : 0);
    const double share = count < phase_.expected ? 0.8 * count / phase_.expected : 1 - 0.2 * phase_.expected / count;
    progress_ = std::max(progress_, std::lerp(phase_.from, phase_.until, share));
}

}  // namespace optionscope
