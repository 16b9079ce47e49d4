#include "optionscope/json/answers.hpp"

#include "optionscope/json/catalog.hpp"

namespace optionscope::json {
namespace {

std::string_view nameOf(ErrorCode code) {
    switch (code) {
        case ErrorCode::invalid: return "invalid";
        case ErrorCode::unsupported: return "unsupported";
        case ErrorCode::limit: return "limit";
    }
    return {};
}

}  // namespace

Json write(Writer /*unused*/, const Error& error) {
    Object object;
    object.add("code", nameOf(error.code())).add("field", error.field()).add("message", error.what());
    if (!error.suggestion.empty()) object.add("suggestion", error.suggestion);
    return object.add("position", error.position).take();
}

Json write(Writer /*unused*/, const Greeks& greeks) {
    Object object;
    for (const Greek greek : allGreeks) {
        std::vector<double> values = greeks[greek];
        if (!values.empty()) object.add(kindOf(greek).name, PerAsset(std::move(values)));
    }
    return object.take();
}

Json write(Writer /*unused*/, const Bounds& bounds) {
    return Object()
        .add("lower", bounds.lower)
        .add("upper", bounds.upper)
        .add("lowerStandardError", bounds.lowerStandardError)
        .add("upperStandardError", bounds.upperStandardError)
        .take();
}

Json write(Writer /*unused*/, const Result& result) {
    return Object()
        .add("price", result.price)
        .add("method", result.method)
        .add("standardError", result.standardError)
        .add("errorEstimate", result.errorEstimate)
        .add("greeks", result.greeks)
        .add("greekStandardErrors", result.greekStandardErrors)
        .add("bounds", result.bounds)
        .add("inSamplePrice", result.inSamplePrice)
        .add("controlCoefficients", result.controlCoefficients.empty() ? Json() : write(result.controlCoefficients))
        .add("warnings", result.warnings)
        .take();
}

Json write(Writer /*unused*/, const MethodVerdict& verdict) {
    Object object;
    object.add("type", verdict.method.name).add("label", verdict.method.label).add("applies", !verdict.refusal);
    if (verdict.refusal) object.add("reason", verdict.refusal->what()).add("code", nameOf(verdict.refusal->code()));
    return object.take();
}

Json write(Writer /*unused*/, const Level& level) {
    return Object().add("label", level.label).add("price", level.price).take();
}

Json write(Writer /*unused*/, const Density& density) {
    Json quantiles = Json::array();
    for (std::size_t i = 0; i < density.quantiles.size(); ++i) {
        quantiles.push_back(
            Object().add("probability", quantileLevels.at(i)).add("value", density.quantiles[i]).take());
    }
    return Object()
        .add("label", density.label)
        .add("mean", density.mean)
        .add("standardDeviation", density.standardDeviation)
        .add("quantiles", quantiles)
        .add("x", density.x)
        .add("density", density.density)
        .add("atoms", density.atoms)
        .add("paying", density.paying)
        .add("owing", density.owing)
        .add("paths", density.paths)
        .take();
}

Json write(Writer /*unused*/, const SamplingErrors& errors) {
    return Object()
        .add("mean", errors.mean)
        .add("standardDeviation", errors.standardDeviation)
        .add("quantiles", errors.quantiles)
        .add("payingProbability", errors.payingProbability)
        .add("risks", errors.risks)
        .add("skewness", errors.skewness)
        .add("kurtosis", errors.kurtosis)
        .take();
}

Json write(Writer /*unused*/, const Distribution& distribution) {
    return Object()
        .add("subject", distribution.subject)
        .add("comparisons", distribution.comparisons)
        .add("levels", distribution.levels)
        .add("payingProbability", distribution.payingProbability)
        .add("owingProbability", distribution.owingProbability)
        .add("statisticName", distribution.statisticName)
        .add("cost", distribution.cost)
        .add("risks", distribution.risks)
        .add("shape", distribution.shape)
        .add("standardErrors", distribution.standardErrors)
        .add("exerciseDates", distribution.exerciseDates)
        .take();
}

Json write(Writer /*unused*/, const Input& input) {
    return Object()
        .add("path", input.path)
        .add("label", input.label)
        .add("unit", unitName(input.field.unit))
        .add("value", input.value)
        .take();
}

Json write(Writer /*unused*/, const ValueCurve& curve) {
    return Object().add("expiry", curve.expiry).add("y", curve.y).take();
}

Json write(Writer /*unused*/, const ValueCurves& plot) {
    return Object()
        .add("input", plot.input)
        .add("inputs", plot.inputs)
        .add("method", plot.method)
        .add("x", plot.x)
        .add("curves", plot.curves)
        .add("levels", plot.levels)
        .add("payoff", plot.payoff)
        .add("breakEven", plot.breakEven)
        .take();
}

Json write(Writer /*unused*/, const SamplePath& path) {
    return Object()
        .add("prices", path.prices)
        .add("statistic", path.statistic)
        .add("presentValue", path.presentValue)
        .add("touchedAt", path.touchedAt)
        .add("exercisedAt", path.exercisedAt)
        .add("jumpsAt", path.jumpsAt)
        .add("withoutJumps", path.withoutJumps)
        .add("states", path.states)
        .take();
}

Json write(Writer /*unused*/, const QuantileLine& line) {
    return Object().add("probability", line.probability).add("prices", line.prices).take();
}

Json write(Writer /*unused*/, const PathPicture& picture) {
    return Object()
        .add("times", picture.times)
        .add("paths", picture.paths)
        .add("fan", picture.fan)
        .add("dates", picture.dates)
        .add("levels", picture.levels)
        .add("statisticName", picture.statisticName)
        .add("stateName", picture.stateName)
        .add("followsRule", picture.followsRule)
        .take();
}

Json write(Writer /*unused*/, const Strategy& strategy) {
    return Object()
        .add("name", strategy.kind.name)
        .add("label", strategy.kind.label)
        .add("contract", strategy.contract)
        .take();
}

Json write(Writer /*unused*/, const Atom& atom) {
    return Object().add("value", atom.value).add("probability", atom.probability).take();
}

Json write(Writer /*unused*/, const Risk& risk) {
    return Object()
        .add("confidence", risk.confidence)
        .add("valueAtRisk", risk.valueAtRisk)
        .add("expectedShortfall", risk.expectedShortfall)
        .take();
}

Json write(Writer /*unused*/, const Shape& shape) {
    return Object()
        .add("skewness", shape.skewness)
        .add("kurtosis", shape.kurtosis)
        .add("scores", shape.scores)
        .add("observed", shape.observed)
        .add("normal", shape.normal)
        .take();
}

Json write(Writer /*unused*/, const UniformScatter& scatter) {
    return Object()
        .add("x", scatter.x)
        .add("y", scatter.y)
        .add("sampling", scatter.sampling)
        .add("dimensions", scatter.dimensions)
        .add("pricedDimensions", scatter.pricedDimensions)
        .add("points", static_cast<double>(scatter.points))
        .add("replicates", static_cast<double>(scatter.replicates))
        .take();
}

Json write(Writer /*unused*/, const Hedging& hedging) {
    return Object()
        .add("profits", hedging.profits)
        .add("premium", hedging.premium)
        .add("payoffs", hedging.payoffs)
        .add("accounts", hedging.accounts)
        .take();
}

Json write(Writer /*unused*/, const RepeatedEstimates& repeated) {
    return Object()
        .add("estimates", repeated.estimates)
        .add("typicalStandardError", repeated.typicalStandardError)
        .add("exact", repeated.exact)
        .add("coverage", repeated.coverage)
        .take();
}

Json write(Writer /*unused*/, const Smile& smile) {
    return Object()
        .add("strikes", smile.strikes)
        .add("expiries", smile.expiries)
        .add("volatilities", smile.volatilities)
        .add("spot", smile.spot)
        .add("expiry", smile.expiry)
        .add("paths", smile.paths)
        .take();
}

Json write(Writer /*unused*/, const Chain& chain) {
    return Object()
        .add("prices", chain.prices)
        .add("errorEstimate", chain.errorEstimate)
        .add("warnings", chain.warnings)
        .take();
}

}  // namespace optionscope::json
