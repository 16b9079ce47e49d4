// Native QuantLib's side of the benchmark: prices one named task, and prints the answer and the time as JSON.

#include <cmath>
#include <cstdio>
#include <exception>
#include <iostream>
#include <iterator>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <ql/exercise.hpp>
#include <ql/instruments/asianoption.hpp>
#include <ql/instruments/vanillaoption.hpp>
#include <ql/math/optimization/levenbergmarquardt.hpp>
#include <ql/models/equity/hestonmodel.hpp>
#include <ql/models/equity/hestonmodelhelper.hpp>
#include <ql/pricingengines/asian/mc_discr_arith_av_price.hpp>
#include <ql/pricingengines/blackformula.hpp>
#include <ql/pricingengines/vanilla/analytichestonengine.hpp>
#include <ql/pricingengines/vanilla/binomialengine.hpp>
#include <ql/pricingengines/vanilla/fdblackscholesvanillaengine.hpp>
#include <ql/pricingengines/vanilla/mcamericanengine.hpp>
#include <ql/pricingengines/vanilla/mceuropeanhestonengine.hpp>
#include <ql/pricingengines/vanilla/qdfpamericanengine.hpp>
#include <ql/termstructures/volatility/equityfx/blackconstantvol.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/daycounters/actual364.hpp>
#include <ql/version.hpp>

#include "peer.hpp"

namespace {

namespace ql = QuantLib;
using ql::ext::make_shared;

// With 364 days to the year, weekly dates fall exactly on the times i / 52.
ql::Date afterWeeks(int weeks) { return ql::Date(1, ql::January, 2024) + ql::Period(weeks, ql::Weeks); }

ql::Handle<ql::YieldTermStructure> flat(double rate) {
    return ql::Handle<ql::YieldTermStructure>(make_shared<ql::FlatForward>(afterWeeks(0), rate, ql::Actual364()));
}

ql::Handle<ql::Quote> spot() { return ql::Handle<ql::Quote>(make_shared<ql::SimpleQuote>(100.0)); }

// The markets and models of works.mjs.

auto heston() { return make_shared<ql::HestonProcess>(flat(0.06), flat(0.03), spot(), 0.04, 2, 0.04, 0.5, -0.7); }

auto blackScholes() {
    const ql::Handle<ql::BlackVolTermStructure> volatility(
        make_shared<ql::BlackConstantVol>(afterWeeks(0), ql::NullCalendar(), 0.2, ql::Actual364()));
    return make_shared<ql::BlackScholesMertonProcess>(spot(), flat(0.03), flat(0.06), volatility);
}

auto weeklyAsian() {
    std::vector<ql::Date> fixings;
    for (int week = 1; week <= 52; ++week) fixings.push_back(afterWeeks(week));
    return ql::ext::make_shared<ql::DiscreteAveragingAsianOption>(
        ql::Average::Arithmetic, 0.0, 0, fixings, make_shared<ql::PlainVanillaPayoff>(ql::Option::Call, 100.0),
        make_shared<ql::EuropeanExercise>(afterWeeks(52)));
}

Answer asian() {
    const auto option = weeklyAsian();
    // Without the Brownian bridge that it would use by default, which would only slow it down here.
    option->setPricingEngine(ql::MakeMCDiscreteArithmeticAPEngine<ql::PseudoRandom>(blackScholes())
                                 .withBrownianBridge(false)
                                 .withSamples(100'000)
                                 .withSeed(1));
    return {option->NPV(), option->errorEstimate()};
}

Answer asianBySobol() {
    const auto option = weeklyAsian();
    option->setPricingEngine(ql::MakeMCDiscreteArithmeticAPEngine<ql::LowDiscrepancy>(blackScholes())
                                 .withControlVariate()
                                 .withSamples(32'767));
    return {option->NPV()};
}

Answer americanPutBy(const ql::ext::shared_ptr<ql::PricingEngine>& engine, bool isSimulated = false) {
    ql::VanillaOption option(make_shared<ql::PlainVanillaPayoff>(ql::Option::Put, 100.0),
                             make_shared<ql::AmericanExercise>(afterWeeks(0), afterWeeks(52)));
    option.setPricingEngine(engine);
    return {option.NPV(), isSimulated ? option.errorEstimate() : 0};
}

Answer putOnTree() {
    return americanPutBy(make_shared<ql::BinomialVanillaEngine<ql::CoxRossRubinstein>>(blackScholes(), 10'000));
}

/// Its error comes mostly from the time steps, so it has more of them.
Answer putOnGrid() { return americanPutBy(make_shared<ql::FdBlackScholesVanillaEngine>(blackScholes(), 1600, 400)); }

Answer putByLeastSquares() {
    return americanPutBy(ql::MakeMCAmericanEngine<ql::PseudoRandom>(blackScholes())
                             .withSteps(50)
                             .withSamples(100'000)
                             .withCalibrationSamples(20'000)
                             .withPolynomialOrder(3)
                             .withSeed(1),
                         true);
}

Answer putAccurately() {
    return americanPutBy(make_shared<ql::QdFpAmericanEngine>(blackScholes(), ql::QdFpAmericanEngine::accurateScheme()));
}

ql::VanillaOption europeanCall(double strike) {
    return {make_shared<ql::PlainVanillaPayoff>(ql::Option::Call, strike),
            make_shared<ql::EuropeanExercise>(afterWeeks(52))};
}

/// Its default scheme is ours: quadratic-exponential with the martingale correction.
Answer hestonPaths() {
    ql::VanillaOption option = europeanCall(100);
    option.setPricingEngine(
        ql::MakeMCEuropeanHestonEngine<ql::PseudoRandom>(heston()).withSteps(52).withSamples(100'000).withSeed(1));
    return {option.NPV(), option.errorEstimate()};
}

/// The sum of the prices, by its default of 144 Gauss-Laguerre points.
Answer hestonStrikes() {
    static const auto engine = make_shared<ql::AnalyticHestonEngine>(make_shared<ql::HestonModel>(heston()));
    Answer sum;
    for (int strike = 51; strike <= 150; ++strike) {
        ql::VanillaOption option = europeanCall(strike);
        option.setPricingEngine(engine);
        sum.price += option.NPV();
    }
    return sum;
}

/// The sum of the volatilities of 1,000 calls priced at 15% to 35%, by its quickest inverse that reaches full
/// precision.
Answer chainVolatilities() {
    constexpr int count = 1000;
    const double forward = 100 * std::exp(0.03);
    const double discount = std::exp(-0.06);
    const auto strikeAt = [](int i) { return 70 + 0.08 * i; };
    static const std::vector<double> prices = [&] {
        std::vector<double> all(count);
        for (int i = 0; i < count; ++i)
            all[i] = ql::blackFormula(ql::Option::Call, strikeAt(i), forward, 0.35 - 0.0002 * i, discount);
        return all;
    }();
    Answer sum;
    for (int i = 0; i < count; ++i)
        sum.price += ql::blackFormulaImpliedStdDev(ql::Option::Call, strikeAt(i), forward, prices[i], discount, 0,
                                                   ql::Null<double>(), 1e-14);
    return sum;
}

/// Reads lines of weeks, strike and volatility. The answer is the root mean square error in volatility, from one start.
Answer hestonFit() {
    static const std::vector<double> numbers(std::istream_iterator<double>(std::cin), {});
    const auto model = make_shared<ql::HestonModel>(
        make_shared<ql::HestonProcess>(flat(0.06), flat(0.03), spot(), 0.04, 2, 0.04, 0.3, -0.5));
    const auto engine = make_shared<ql::AnalyticHestonEngine>(model);
    std::vector<ql::ext::shared_ptr<ql::CalibrationHelper>> helpers;
    for (std::size_t i = 0; i < numbers.size(); i += 3) {
        const auto helper = make_shared<ql::HestonModelHelper>(
            ql::Period(static_cast<int>(numbers[i]), ql::Weeks), ql::NullCalendar(), 100.0, numbers[i + 1],
            ql::Handle<ql::Quote>(make_shared<ql::SimpleQuote>(numbers[i + 2])), flat(0.06), flat(0.03),
            ql::BlackCalibrationHelper::ImpliedVolError);
        helper->setPricingEngine(engine);
        helpers.emplace_back(helper);
    }
    ql::LevenbergMarquardt method;
    model->calibrate(helpers, method, ql::EndCriteria(400, 40, 1e-8, 1e-8, 1e-8));
    double squares = 0;
    for (const auto& helper : helpers) squares += std::pow(helper->calibrationError(), 2);
    return {std::sqrt(squares / static_cast<double>(helpers.size()))};
}

}  // namespace

int main(int argc, char** argv) try {
    const std::map<std::string, Answer (*)()> tasks{{"asian", asian},
                                                    {"asian-sobol", asianBySobol},
                                                    {"put-tree", putOnTree},
                                                    {"put-grid", putOnGrid},
                                                    {"put-least-squares", putByLeastSquares},
                                                    {"put-accurate", putAccurately},

                                                    {"chain-volatilities", chainVolatilities},
                                                    {"heston-fit", hestonFit},
                                                    {"heston-paths", hestonPaths},
                                                    {"heston-strikes", hestonStrikes}};
    const auto task = tasks.at(argc == 2 ? argv[1] : "");
    ql::Settings::instance().evaluationDate() = afterWeeks(0);
    timeAndPrint(task, QL_VERSION);
    return 0;
} catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
}
