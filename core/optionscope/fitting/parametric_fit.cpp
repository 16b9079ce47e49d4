#include "optionscope/fitting/parametric_fit.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/fitting/unknowns.hpp"
#include "optionscope/math/bounded_fit.hpp"
#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/methods/formulas/hagan.hpp"
#include "optionscope/methods/fourier/fourier.hpp"

namespace optionscope {
namespace {

/// Up to `most` of the items, evenly picked, with the first and the last.
template <class T>
std::vector<T> evenlyPicked(const std::vector<T>& items, std::size_t most) {
    if (items.size() <= most) return items;
    std::vector<T> picked;
    for (std::size_t i = 0; i < most; ++i) picked.push_back(items[i * (items.size() - 1) / (most - 1)]);
    return picked;
}

/// Each start is tried on a few of the quotes. The best three are fitted to those, and the best of them to all. A law
/// from a grid is too slow for so many starts, so there Hagan's formula first narrows them to two.
class ParametricFit final : public Job<Calibration> {
public:
    ParametricFit(const CalibrationRequest& request, std::vector<FitExpiry> expiries)
        : market_(request.market),
          on_(request.on),
          unknowns_(request),
          all_(std::move(expiries)),
          few_(evenlyPicked(all_, 3)),
          isByHagan_(lognormalVolatilityOf(request.model, request.market).has_value()) {
        for (FitExpiry& expiry : few_) expiry.targets = evenlyPicked(expiry.targets, 9);
        const FitExpiry& middle = all_[all_.size() / 2];
        const auto distance = [&](const FitExpiry::Target& target) {
            return std::abs(std::log(target.strike / middle.carry.forward));
        };
        const auto nearest = std::min_element(middle.targets.begin(), middle.targets.end(),
                                              [&](const auto& a, const auto& b) { return distance(a) < distance(b); });
        starts_ =
            unknowns_.starts(middle.carry.expiry, nearest->reading.volatility.value() * std::sqrt(middle.carry.expiry));
    }

    void step() override {
        if (tried_.size() < starts_.size()) {
            tried_.push_back(fitFrom(starts_[tried_.size()], few_, 3e-3));
            if (tried_.size() == starts_.size()) sortByCost();
        } else if (final_) {
            final_->step();
        } else if (rough_ < std::min<std::size_t>(3, tried_.size())) {
            tried_[rough_].done() || tried_[rough_].stepsTaken() >= 20 ? void(++rough_) : tried_[rough_].step();
            // No other start can do better than a perfect fit.
            if (rough_ > 0 && tried_[rough_ - 1].cost() < 1e-12 * std::pow(scaleOfResiduals(), 2))
                rough_ = tried_.size();
        } else if (isByHagan_) {
            sortByCost();
            // At long expiries the formula's best may lie in the wrong valley, so the given model, scaled, stays too.
            starts_ = {tried_.front().point(), starts_[1]};
            tried_.clear();
            rough_ = 0;
            isByHagan_ = false;
        } else {
            sortByCost();
            final_ = fitFrom(tried_.front().point(), all_, 1e-5);
            if (!std::isfinite(final_->cost()))
                throw Error(ErrorCode::invalid, "model",
                            "From no start does the model price all of these quotes. Check any fixed fields.");
        }
    }
    [[nodiscard]] bool done() const override { return final_ && final_->done(); }
    [[nodiscard]] double progress() const override {
        if (isByHagan_) return 0;
        return done()   ? 1
               : final_ ? 1 - 2.0 / (4 + final_->stepsTaken())
                        : static_cast<double>(std::min<std::size_t>(rough_, 3)) / 6;
    }

    [[nodiscard]] std::optional<Calibration> latest() const override {
        if (!done()) return std::nullopt;
        double count = 0;
        for (const FitExpiry& expiry : all_) count += static_cast<double>(expiry.targets.size());
        // Even a perfect fit is taken to rest on quotes good to a hundredth of a point of volatility.
        return unknowns_.describe(
            *final_,
            std::max(std::sqrt(final_->cost() / std::max(count - static_cast<double>(unknowns_.least.size()), 1.0)),
                     1e-4 * scaleOfResiduals()));
    }

private:
    [[nodiscard]] double scaleOfResiduals() const { return on_ == FitOn::price ? 0.3 * market_.spot[0] : 1; }

    void sortByCost() {
        std::stable_sort(tried_.begin(), tried_.end(),
                         [](const BoundedFit& a, const BoundedFit& b) { return a.cost() < b.cost(); });
    }

    [[nodiscard]] BoundedFit fitFrom(const std::vector<double>& start, const std::vector<FitExpiry>& expiries,
                                     double tolerance) const {
        return {[this, &expiries](const std::vector<double>& point) {
                    return residualsOf(unknowns_.modelAt(point), expiries);
                },
                start, unknowns_.least, unknowns_.most, tolerance};
    }

    [[nodiscard]] std::optional<std::vector<double>> residualsOf(const Model& model,
                                                                 const std::vector<FitExpiry>& expiries) const {
        const Request request{market_, model, Vanilla{.expiry = expiries.back().carry.expiry}};
        try {
            validate(request);
        } catch (const Error&) {
            return std::nullopt;
        }
        const Problem problem = request.problem();
        if (refuseWideDistribution(problem)) return std::nullopt;
        std::vector<double> residuals;
        for (const FitExpiry& expiry : expiries) {
            const Carry& carry = expiry.carry;
            const PriceLawPtr law = isByHagan_ ? nullptr : lawToExpiry(problem, 0, carry.expiry);
            if (!law && !isByHagan_) return std::nullopt;
            const double discount = problem.discount(carry.expiry);
            for (const FitExpiry::Target& target : expiry.targets) {
                const std::optional<double> value =
                    law ? law->option(target.right, target.strike)
                        : haganValue(problem, target.right, target.strike, carry.expiry);
                if (!value) return std::nullopt;
                const double price = discount * *value;
                const double intrinsic = std::max(signOf(target.right) * (carry.forward - target.strike), 0.0);
                const double ceiling = std::min(carry.forward, target.strike);
                // Below the model's own error a price has no volatility, so it counts as on that floor.
                const double floor = std::min(1e-10 * ceiling, target.reading.price / carry.discount - intrinsic);
                const auto volatility = [&] {
                    return impliedLogDeviation(
                               carry.forward, target.strike,
                               std::clamp(price / carry.discount - intrinsic, floor, ceiling * (1 - 1e-9))) /
                           std::sqrt(carry.expiry);
                };
                residuals.push_back(std::sqrt(target.weight) * (on_ == FitOn::price
                                                                    ? price - target.reading.price
                                                                    : volatility() - *target.reading.volatility));
            }
        }
        return residuals;
    }

    Market market_;
    FitOn on_;
    Unknowns unknowns_;
    std::vector<FitExpiry> all_;
    std::vector<FitExpiry> few_;
    bool isByHagan_;
    Matrix starts_;
    std::vector<BoundedFit> tried_;
    std::size_t rough_ = 0;
    std::optional<BoundedFit> final_;
};

}  // namespace

JobPtr<Calibration> fitParameters(const CalibrationRequest& request, std::vector<FitExpiry> expiries) {
    return std::make_unique<ParametricFit>(request, std::move(expiries));
}

}  // namespace optionscope
