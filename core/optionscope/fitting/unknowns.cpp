#include "optionscope/fitting/unknowns.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/random/sobol.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

constexpr std::string_view modelPrefix = "model.";

std::vector<Input> modelInputsOf(const Request& request) {
    std::vector<Input> inputs;
    for (const Input& input : inputsOf(request)) {
        if (input.path.starts_with(modelPrefix)) inputs.push_back(input);
    }
    return inputs;
}

}  // namespace

Unknowns::Unknowns(const CalibrationRequest& request)
    : shape_{request.market, request.model}, inputs_(modelInputsOf(shape_)) {
    isFixed_.resize(inputs_.size());
    for (std::size_t i = 0; i < request.fixed.size(); ++i) hold(request.fixed[i], i);
    for (std::size_t i = 0; i < inputs_.size(); ++i) {
        if (isFixed_[i]) continue;
        // A scale such as CEV's means nothing apart from the other fields, so today's volatility stands in for it.
        const bool isScale = inputs_[i].field.name == capabilitiesOf(shape_.model).scaleField;
        const Field& field = isScale ? volatilityField : inputs_[i].field;
        const Range usual =
            std::isfinite(field.usual.most) ? field.usual : Range{0, 2 * std::abs(inputs_[i].value) + 1e-9};
        const double width = usual.most - usual.least;
        free_.push_back({i, usual, isScale});
        least.push_back(std::max(field.range.least / width + 1e-4, usual.least / width - 2));
        most.push_back(std::min({field.range.most / width - 1e-4, usual.most / width + 4, field.limit / width}));
    }
}

Model Unknowns::modelAt(const std::vector<double>& point) const {
    std::vector<double> values;
    for (const Input& input : inputs_) values.push_back(input.value);
    std::optional<double> volatility;
    for (std::size_t i = 0; i < free_.size(); ++i) {
        const double value = point[i] * free_[i].width();
        values[free_[i].input] = free_[i].isScale ? 0 : value;
        if (free_[i].isScale) volatility = value;
    }
    Model model = withModelValues(shape_, values).model;
    // From a scale of zero, a shift sets today's volatility.
    if (volatility) shiftVolatility(model, shape_.market, 0, *volatility);
    return model;
}

std::vector<double> Unknowns::pointOf(const Model& model) const {
    const std::vector<Input> inputs = modelInputsOf({shape_.market, model});
    std::vector<double> point;
    for (const Free& free : free_)
        point.push_back((free.isScale ? volatilityOf(model, shape_.market) : inputs[free.input].value) / free.width());
    return point;
}

Matrix Unknowns::starts(double expiry, double logDeviation) const {
    constexpr std::uint32_t count = 16;
    Matrix points{pointOf(shape_.model)};
    const Sobol sobol(std::min(std::max<std::size_t>(free_.size(), 1), Sobol::dimensionLimit));
    Matrix shares(free_.size(), std::vector<double>(count));
    for (std::size_t i = 0; i < free_.size(); ++i) sobol.fill(i, 0, RandomStream(1, i), shares[i]);
    for (std::uint32_t start = 0; start < (free_.size() > 1 ? count : 1); ++start) {
        std::vector<double> point = points.front();
        for (std::size_t i = 0; start > 0 && i < free_.size(); ++i)
            point[i] =
                std::lerp(free_[i].usual.least, free_[i].usual.most, 0.05 + 0.9 * shares[i][start]) / free_[i].width();
        Model model = modelAt(point);
        const double own = logDeviationOf(model, shape_.market, 0, expiry);
        if (own > 0) scaleVolatility(model, logDeviation / own);
        points.push_back(pointOf(model));
    }
    return points;
}

Calibration Unknowns::describe(const BoundedFit& fit, double noise) const {
    Calibration found{modelAt(fit.point())};
    for (const Input& input : modelInputsOf({shape_.market, found.model}))
        found.parameters.push_back({input.path.substr(modelPrefix.size()), input.value});
    if (free_.empty()) return found;
    const Spectrum spectrum = spectrumOf(fit.curvature());
    for (std::size_t i = 0; i < free_.size(); ++i) {
        double variance = 0;
        for (std::size_t k = 0; k < free_.size(); ++k)
            variance += std::pow(noise * spectrum.vectors[i][k], 2) /
                        std::max(spectrum.values[k], 1e-15 * spectrum.values.back() + 1e-300);
        FittedParameter& parameter = found.parameters[free_[i].input];
        const double error = std::sqrt(variance);
        if (error < 5)
            parameter.standardError = error * (free_[i].isScale ? parameter.value / fit.point()[i] : free_[i].width());
        if (std::min(fit.point()[i] - least[i], most[i] - fit.point()[i]) < 1e-4) {
            addWarning(
                found, WarningCode::parameterAtLimit,
                quote(parameter.name) + " has run to the end of its range, so the model may not suit these quotes.");
        } else if (!(error < std::max(0.05, 0.3 * std::abs(fit.point()[i])))) {
            addWarning(found, WarningCode::parameterUndetermined,
                       "The quotes do not pin " + quote(parameter.name) +
                           " down: quite other values fit about as well. Add expiries or strikes, or hold it fixed.");
        }
    }
    return found;
}

void Unknowns::hold(std::string name, std::size_t place) {
    if (name.starts_with(modelPrefix)) name.erase(0, modelPrefix.size());
    std::vector<std::string_view> known;
    bool isKnown = false;
    for (std::size_t i = 0; i < inputs_.size(); ++i) {
        const std::string_view path = known.emplace_back(std::string_view(inputs_[i].path).substr(modelPrefix.size()));
        if (path == name || path.starts_with(name + '.') || inputs_[i].field.name == name) isFixed_[i] = isKnown = true;
    }
    if (!isKnown)
        throw Error(ErrorCode::invalid, "fixed." + std::to_string(place),
                    "The model has no number " + quote(name) + ". It has " + alternatives(known) + '.');
}

}  // namespace optionscope
