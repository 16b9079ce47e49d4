#include "optionscope/fitting/calibration.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "optionscope/fitting/parametric_fit.hpp"
#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/methods/fourier/fourier.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/schema/unit_hints.hpp"
#include "optionscope/valuation/forward_calls.hpp"
#include "optionscope/valuation/quoting.hpp"

namespace optionscope {
namespace {

std::vector<FitExpiry> usableQuotes(const CalibrationRequest& request, const std::vector<QuoteReading>& readings,
                                    const Warnings& warnings) {
    std::vector<FitExpiry> expiries;
    double total = 0;
    double count = 0;
    for (const std::vector<std::size_t>& group : byExpiry(request.quotes)) {
        FitExpiry expiry{Carry::of(request.market, request.quotes[group.front()].expiry)};
        for (const std::size_t place : group) {
            const Quote& quote = request.quotes[place];
            if (!readings[place].flag.empty() || quote.weight == 0) continue;
            expiry.targets.push_back({place, quote.right, quote.strike, quote.weight, readings[place]});
            total += quote.weight;
            ++count;
        }
        if (!expiry.targets.empty()) expiries.push_back(std::move(expiry));
    }
    if (expiries.empty())
        throw withUnitHints(
            {ErrorCode::invalid, "quotes",
             "No quote can be fitted" + (readings[0].flag.empty() ? "." : ". The first is " + readings[0].flag + '.')},
            warnings);
    for (FitExpiry& expiry : expiries) {
        for (FitExpiry::Target& target : expiry.targets) target.weight *= count / total;
    }
    return expiries;
}

/// Smooths the quotes within their bids and asks, and tabulates the result at strikes that crowd around the spot.
Calibration fitSurface(const Market& market, const std::vector<FitExpiry>& expiries) {
    if (expiries.size() > 100) throw Error(ErrorCode::limit, "quotes", "A surface takes at most 100 expiries.");
    std::vector<SmileRow> rows;
    Range span{0, 0};
    for (const auto& [carry, targets] : expiries) {
        SmileRow& row = rows.emplace_back(SmileRow{carry.expiry});
        for (const FitExpiry::Target& target : targets) {
            const QuoteReading& reading = target.reading;
            const double noise =
                reading.askVolatility ? (*reading.askVolatility - reading.bidVolatility.value_or(0)) / 2 : 0;
            row.points.push_back({target.strike, *reading.volatility, std::max(noise, 0.001)});
            const double place = std::log(target.strike / carry.spot);
            span = {std::min(span.least, place), std::max(span.most, place)};
        }
    }
    LocalVolatility smooth{.surface = {{}, {}, {}}, .fit = std::make_shared<const SurfaceFit>(market, rows)};
    for (const SmileRow& row : rows) smooth.surface.expiries.push_back(row.expiry);
    const Problem problem{market, smooth};
    ForwardCalls calls(problem, rows.front().expiry, rows.back().expiry);

    Surface surface = smooth.surface;
    const double scale = 2 * smooth.logDeviation(market, 0, rows.front().expiry);
    const double from = std::asinh(span.least / scale - 0.1);
    const double to = std::asinh(span.most / scale + 0.1);
    constexpr int cells = 32;
    for (int i = 0; i <= cells; ++i)
        surface.strikes.push_back(market.spot[0] *
                                  std::exp(scale * std::sinh(std::lerp(from, to, static_cast<double>(i) / cells))));
    for (const SmileRow& row : rows) {
        // Where the options are worth too little to tell, the nearest that is not stands in.
        std::vector<double>& volatilities = surface.volatilities.emplace_back();
        for (std::size_t i = 0; i < surface.strikes.size(); ++i) {
            if (const std::optional<double> found = calls.at(row.expiry).impliedVolatility(surface.strikes[i]))
                volatilities.resize(i + 1, std::clamp(*found, 0.001, 5.0));
        }
        volatilities.resize(surface.strikes.size(),
                            volatilities.empty() ? row.points.front().volatility : volatilities.back());
    }
    return {LocalVolatility{surface}};
}

/// As a share of the forward. A smaller time value is lost in the error of a model's price.
constexpr double leastTimeValue = 1e-10;

/// For a model's price that is too near one of its bounds to have a volatility: how far the quoted volatility lies
/// beyond all those that give such a price.
double leastMiss(const Carry& carry, double strike, double timeValue, double quoted) {
    const double ceiling = std::min(carry.forward, strike);
    const double floor = std::min(leastTimeValue * carry.forward, ceiling / 2);
    const auto volatilityAt = [&](double value) {
        return impliedLogDeviation(carry.forward, strike, value) / std::sqrt(carry.expiry);
    };
    return std::max(timeValue <= floor ? quoted - volatilityAt(floor) : volatilityAt(ceiling * (1 - 1e-9)) - quoted,
                    0.0);
}

void addResiduals(Calibration& fitted, const CalibrationRequest& request, const std::vector<QuoteReading>& readings) {
    const std::vector<std::vector<std::size_t>> groups = byExpiry(request.quotes);
    const double last = request.quotes[groups.back().front()].expiry;
    const Problem problem = Request{request.market, fitted.model, Vanilla{.expiry = last}}.problem();
    std::optional<ForwardCalls> calls;
    if (followsSurface(problem.model)) calls.emplace(problem, request.quotes[groups.front().front()].expiry, last);
    fitted.quotes.resize(readings.size());
    double count = 0;
    int unresolved = 0;
    std::map<std::string, int> flags;
    for (const std::vector<std::size_t>& group : groups) {
        const Carry carry = Carry::of(request.market, request.quotes[group.front()].expiry);
        const PriceLawPtr law = calls ? nullptr : lawToExpiry(problem, 0, carry.expiry);
        for (const std::size_t place : group) {
            const Quote& quote = request.quotes[place];
            FittedQuote& own = fitted.quotes[place] = {readings[place]};
            if (!own.reading.flag.empty()) ++flags[own.reading.flag];
            if (!calls && !law) continue;
            const double value = law ? law->option(quote.right, quote.strike)
                                     : calls->at(carry.expiry).call(quote.strike) -
                                           (quote.right == Right::put ? carry.forward - quote.strike : 0);
            own.modelPrice = problem.discount(carry.expiry) * std::max(value, 0.0);
            const double timeValue =
                *own.modelPrice / carry.discount - std::max(signOf(quote.right) * (carry.forward - quote.strike), 0.0);
            if (timeValue > leastTimeValue * carry.forward)
                own.modelVolatility = carry.volatilityAt(quote.right, quote.strike, *own.modelPrice);
            if (!own.modelVolatility && problem.isLognormal())
                own.modelVolatility =
                    logDeviationOf(problem.model, problem.market, 0, carry.expiry) / std::sqrt(carry.expiry);
            if (!own.reading.flag.empty() || quote.weight == 0) continue;
            const double quoted = own.reading.volatility.value();
            const double miss = own.modelVolatility ? std::abs(*own.modelVolatility - quoted)
                                                    : leastMiss(carry, quote.strike, timeValue, quoted);
            if (!own.modelVolatility) ++unresolved;
            fitted.rmsVolatilityError += miss * miss;
            fitted.rmsPriceError += std::pow(*own.modelPrice - own.reading.price, 2);
            fitted.largestVolatilityError = std::max(fitted.largestVolatilityError, miss);
            ++count;
        }
    }
    fitted.rmsVolatilityError = std::sqrt(fitted.rmsVolatilityError / count);
    fitted.rmsPriceError = std::sqrt(fitted.rmsPriceError / count);
    if (unresolved > 0)
        addWarning(fitted, WarningCode::quotesNearBound,
                   "The model prices " + toText(unresolved) + (unresolved == 1 ? " quote" : " quotes") +
                       " too near a bound to tell the volatility. The errors in volatility count the least "
                       "that the miss can be, so they may be larger.");
    for (const auto& [flag, number] : flags)
        addWarning(fitted, WarningCode::quotesLeftOut,
                   toText(number) + (number == 1 ? " quote is" : " quotes are") + " left out: " + flag + '.');
}

}  // namespace

void CalibrationRequest::check(const Checker& checker) const {
    if (market.assetCount() > 1) checker.at("market").at("spot").refuse("A fit is to options on one asset.");
    if (market.quanto) {
        checker.at("market").at("quanto").refuse("A fit is to options that pay in the asset's own currency.",
                                                 ErrorCode::unsupported);
    }
    checkQuoting(market, model, checker.at("market"));
    if (quotes.empty()) checker.at("quotes").refuse("Quotes needs at least one quote.");
    double last = 0;
    for (const Quote& quote : quotes) last = std::max(last, quote.expiry);
    checkTogether(market, Vanilla{.expiry = last}, checker);
    if (followsSurface(model)) return;
    // The model is tried at a spot of 100, for which any example's numbers are sound.
    Market plain{100, market.rate, market.dividendYield};
    Model example = model;
    if (!capabilitiesOf(model).scaleField.empty()) std::visit([](auto& held) { held = {}; }, example);
    if (!knownLawOf(Request{plain, example, Vanilla{}}.problem(), 0, 1))
        checker.at("model").at("type").refuse("A fit needs a formula or a characteristic function, and the " +
                                                  quote(kindOf(model).name) + " model has none.",
                                              ErrorCode::unsupported);
    if (!market.isEscrowed() && market.dividendsBy(last).size() > (isBlackScholes(model) ? 1 : 0))
        checker.at("market")
            .at("dividends")
            .refuse(
                "This model has no exact prices with these cash dividends. Escrow them, or give a dividend yield with "
                "the same forwards.",
                ErrorCode::unsupported);
}

JobPtr<Calibration> startCalibration(const CalibrationRequest& given) {
    const auto request = std::make_shared<CalibrationRequest>(given);
    fillInForFit(request->model);
    const Warnings warnings = withFewUnitHints(validate(*request));
    request->market = plainMarket(request->market, request->model);
    return chainedJob(readQuotes(request->market, request->quotes), 0.1,
                      [request, warnings](const std::vector<QuoteReading>& readings) {
                          std::vector<FitExpiry> expiries = usableQuotes(*request, readings, warnings);
                          const bool isSurface = followsSurface(request->model);
                          return convertedJob(isSurface ? finishedJob(fitSurface(request->market, expiries))
                                                        : fitParameters(*request, std::move(expiries)),
                                              [request, readings, warnings](Calibration fitted) {
                                                  addResiduals(fitted, *request, readings);
                                                  prependWarnings(fitted, warnings);
                                                  return fitted;
                                              });
                      });
}

}  // namespace optionscope
