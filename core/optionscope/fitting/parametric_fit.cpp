#include "optionscope/fitting/parametric_fit.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/analysis/inputs.hpp"
#include "optionscope/math/bounded_fit.hpp"
#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/methods/fourier/fourier.hpp"
#include "optionscope/random/sobol.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

constexpr std::string_view modelPrefix = "model.";

/// The free numbers of a model, each over the width of its usual range.
class Unknowns {
public:
    explicit Unknowns(const CalibrationRequest& request) : shape_{request.market, request.model} {
        for (const Input& input : inputsOf(shape_)) {
            if (input.path.starts_with(modelPrefix)) inputs_.push_back(input);
        }
        isFixed_.resize(inputs_.size());
        for (std::size_t i = 0; i < request.fixed.size(); ++i) hold(request.fixed[i], i);
        for (std::size_t i = 0; i < inputs_.size(); ++i) {
            if (isFixed_[i]) continue;
            // CEV's scale means nothing apart from its elasticity, so the volatility at the spot stands in for it.
            const bool isScale = std::holds_alternative<Cev>(shape_.model) && inputs_[i].field.name == "sigma";
            const Field& field = isScale ? volatilityField : inputs_[i].field;
            const Range usual =
                std::isfinite(field.usual.most) ? field.usual : Range{0, 2 * std::abs(inputs_[i].value) + 1e-9};
            const double width = usual.most - usual.least;
            free_.push_back({i, usual, isScale});
            least.push_back(std::max(field.range.least / width + 1e-4, usual.least / width - 2));
            most.push_back(std::min({field.range.most / width - 1e-4, usual.most / width + 4, field.limit / width}));
        }
    }

    std::vector<double> least;
    std::vector<double> most;

    [[nodiscard]] Model modelAt(const std::vector<double>& point) const {
        std::vector<double> values;
        for (const Input& input : inputs_) values.push_back(input.value);
        for (std::size_t i = 0; i < free_.size(); ++i) values[free_[i].input] = point[i] * free_[i].width();
        Model model = withModelValues(shape_, values).model;
        if (auto* cev = std::get_if<Cev>(&model); cev != nullptr && !isFixed_[0])
            cev->sigma *= std::pow(shape_.market.spot[0], 1 - cev->alpha);
        return model;
    }

    [[nodiscard]] std::vector<double> pointOf(const Model& model) const {
        std::vector<double> values;
        for (const Input& input : inputsOf({shape_.market, model})) {
            if (input.path.starts_with(modelPrefix)) values.push_back(input.value);
        }
        std::vector<double> point;
        for (const Free& free : free_)
            point.push_back((free.isScale ? volatilityOf(model, shape_.market) : values[free.input]) / free.width());
        return point;
    }

    /// The given model, and others spread over the usual ranges, all scaled to about the quotes' level.
    [[nodiscard]] Matrix starts(double expiry, double spread) const {
        constexpr std::uint32_t count = 16;
        Matrix points{pointOf(shape_.model)};
        const Sobol sobol(std::min(std::max<std::size_t>(free_.size(), 1), Sobol::dimensionLimit));
        Matrix shares(free_.size(), std::vector<double>(count));
        for (std::size_t i = 0; i < free_.size(); ++i) sobol.fill(i, 0, RandomStream(1, i), shares[i]);
        for (std::uint32_t start = 0; start < (free_.size() > 1 ? count : 1); ++start) {
            std::vector<double> point = points.front();
            for (std::size_t i = 0; start > 0 && i < free_.size(); ++i)
                point[i] = std::lerp(free_[i].usual.least, free_[i].usual.most, 0.05 + 0.9 * shares[i][start]) /
                           free_[i].width();
            Model model = modelAt(point);
            const double own = spreadOf(model, shape_.market, 0, expiry);
            if (own > 0) scaleVolatility(model, spread / own);
            points.push_back(pointOf(model));
        }
        return points;
    }

    /// With standard errors from the curvature, for residuals with this deviation.
    [[nodiscard]] Calibration describe(const BoundedFit& fit, double noise) const {
        Calibration found{modelAt(fit.point())};
        for (const Input& input : inputsOf({shape_.market, found.model})) {
            if (input.path.starts_with(modelPrefix))
                found.parameters.push_back({input.path.substr(modelPrefix.size()), input.value});
        }
        if (free_.empty()) return found;
        const Spectrum spectrum = spectrumOf(fit.curvature());
        std::vector<std::string> loose;
        for (std::size_t i = 0; i < free_.size(); ++i) {
            double variance = 0;
            for (std::size_t k = 0; k < free_.size(); ++k)
                variance += std::pow(noise * spectrum.vectors[i][k], 2) /
                            std::max(spectrum.values[k], 1e-15 * spectrum.values.back() + 1e-300);
            FittedParameter& parameter = found.parameters[free_[i].input];
            const double error = std::sqrt(variance);
            if (error < 5)
                parameter.standardError =
                    error * (free_[i].isScale ? parameter.value / fit.point()[i] : free_[i].width());
            if (std::min(fit.point()[i] - least[i], most[i] - fit.point()[i]) < 1e-4) {
                found.warnings.push_back(quote(parameter.name) + " has run to the end of its range, " +
                                         toText(parameter.value, 4) + ", so the model may not suit these quotes.");
            } else if (!(error < std::max(0.05, 0.3 * std::abs(fit.point()[i])))) {
                found.warnings.push_back(
                    "The quotes do not pin " + quote(parameter.name) +
                    " down: quite other values fit about as well. Add expiries or strikes, or hold it fixed.");
            }
        }
        return found;
    }

private:
    struct Free {
        std::size_t input;
        Range usual;
        bool isScale;

        [[nodiscard]] double width() const { return usual.most - usual.least; }
    };

    /// A name may be a whole path within the model, its start or its last part.
    void hold(std::string name, std::size_t place) {
        if (name.starts_with(modelPrefix)) name.erase(0, modelPrefix.size());
        std::vector<std::string_view> known;
        bool isKnown = false;
        for (std::size_t i = 0; i < inputs_.size(); ++i) {
            const std::string_view path =
                known.emplace_back(std::string_view(inputs_[i].path).substr(modelPrefix.size()));
            if (path == name || path.starts_with(name + '.') || inputs_[i].field.name == name)
                isFixed_[i] = isKnown = true;
        }
        if (!isKnown)
            throw Error(ErrorCode::invalid, "fixed." + std::to_string(place),
                        "The model has no number " + quote(name) + ". It has " + alternatives(known) + '.');
    }

    Request shape_;
    std::vector<Input> inputs_;
    std::vector<bool> isFixed_;
    std::vector<Free> free_;
};

/// Up to `most` of the items, evenly picked, with the first and the last.
template <class T>
std::vector<T> evenlyPicked(const std::vector<T>& items, std::size_t most) {
    if (items.size() <= most) return items;
    std::vector<T> picked;
    for (std::size_t i = 0; i < most; ++i) picked.push_back(items[i * (items.size() - 1) / (most - 1)]);
    return picked;
}

/// Each start is tried on a few of the quotes. The best three are fitted to those, and the best of them to all.
class ParametricFit final : public Job<Calibration> {
public:
    ParametricFit(const CalibrationRequest& request, std::vector<FitExpiry> expiries)
        : market_(request.market),
          on_(request.on),
          unknowns_(request),
          all_(std::move(expiries)),
          few_(evenlyPicked(all_, 3)) {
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
        std::vector<double> residuals;
        for (const FitExpiry& expiry : expiries) {
            const Carry& carry = expiry.carry;
            const PriceLawPtr law = refuseWideSpread(problem) ? nullptr : exactLawOf(problem, 0, carry.expiry);
            if (!law) return std::nullopt;
            const double discount = problem.discount(carry.expiry);
            for (const FitExpiry::Target& target : expiry.targets) {
                const double price = discount * law->option(target.right, target.strike);
                const double intrinsic = std::max(signOf(target.right) * (carry.forward - target.strike), 0.0);
                const double ceiling = std::min(carry.forward, target.strike);
                // Below the model's own error a price has no volatility, so it counts as on that floor.
                const double floor = std::min(1e-10 * ceiling, target.reading.price / carry.discount - intrinsic);
                const auto volatility = [&] {
                    return impliedSpread(carry.forward, target.strike,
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
