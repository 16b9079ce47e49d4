#include "optionscope/valuation/refusal.hpp"

#include "optionscope/schema/text.hpp"

namespace optionscope {

Refusal refuseWideDistribution(const Problem& problem) {
    constexpr double widest = 12;
    double logDeviation = 0;
    for (std::size_t asset = 0; asset < problem.market.assetCount(); ++asset)
        logDeviation = std::max(logDeviation, logDeviationOf(problem.model, problem.market, asset,
                                                             horizonOf(problem.contract) + problem.thetaShift));
    if (logDeviation <= widest) return std::nullopt;
    return Error(ErrorCode::limit, isBlackScholes(problem.model) ? "model.volatility" : "model",
                 "Volatility × √expiry is " + toText(logDeviation, 4) + ". Only the vanilla formula takes more than " +
                     toText(widest) + ": lower the volatility or the expiry.");
}

Refusal refuseUnlessFlat(const Problem& problem, const std::string& method) {
    if (!isBlackScholes(problem.model)) return unsupported(method + " is for the Black-Scholes model.");
    if (problem.paysDividends()) return unsupported(method + " takes no cash dividends.");
    if (problem.hasCurves())
        return unsupported(method + " needs a rate, yield and volatility that do not vary with time.");
    return std::nullopt;
}

Error refuseFewSteps(int steps, int most, int stride, const std::function<bool(int)>& works, const std::string& fault,
                     const std::string& otherwise) {
    const std::string start = "With " + toText(steps) + (steps == 1 ? " step " : " steps ") + fault + ". ";
    int failing = 0;
    int enough = (most - steps) / stride;
    if (!works(steps + stride * enough))
        return {ErrorCode::invalid, "method.steps",
                start + "No number of steps mends that here. Use " + otherwise + '.'};
    while (enough - failing > 1) {
        const int middle = (failing + enough) / 2;
        (works(steps + stride * middle) ? enough : failing) = middle;
    }
    return {ErrorCode::invalid, "method.steps",
            start + "Use at least " + toText(steps + stride * enough) + " steps, or " + otherwise + '.'};
}

}  // namespace optionscope
