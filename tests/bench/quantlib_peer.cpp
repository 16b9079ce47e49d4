// Native QuantLib's side of the benchmark: prices one named task, and prints the answer and the time as JSON.

#include <chrono>
#include <cstdio>
#include <exception>
#include <map>
#include <ql/exercise.hpp>
#include <ql/instruments/asianoption.hpp>
#include <ql/instruments/vanillaoption.hpp>
#include <ql/models/equity/hestonmodel.hpp>
#include <ql/pricingengines/asian/mc_discr_arith_av_price.hpp>
#include <ql/pricingengines/vanilla/analytichestonengine.hpp>
#include <ql/pricingengines/vanilla/binomialengine.hpp>
#include <ql/pricingengines/vanilla/mceuropeanhestonengine.hpp>
#include <ql/termstructures/volatility/equityfx/blackconstantvol.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/daycounters/actual364.hpp>
#include <ql/version.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace {

namespace ql = QuantLib;
using ql::ext::make_shared;

struct Answer {
    double price = 0;
    double standardError = 0;
};

// With 364 days to the year, weekly dates fall exactly on the times i / 52.
ql::Date afterWeeks(int weeks) { return ql::Date(1, ql::January, 2024) + ql::Period(weeks, ql::Weeks); }

ql::Handle<ql::YieldTermStructure> flat(double rate) {
    return ql::Handle<ql::YieldTermStructure>(make_shared<ql::FlatForward>(afterWeeks(0), rate, ql::Actual364()));
}

ql::Handle<ql::Quote> spot() { return ql::Handle<ql::Quote>(make_shared<ql::SimpleQuote>(100.0)); }

// The markets and models of bench.mjs.

auto heston() { return make_shared<ql::HestonProcess>(flat(0.06), flat(0.03), spot(), 0.04, 2, 0.04, 0.5, -0.7); }

auto blackScholes() {
    const ql::Handle<ql::BlackVolTermStructure> volatility(
        make_shared<ql::BlackConstantVol>(afterWeeks(0), ql::NullCalendar(), 0.2, ql::Actual364()));
    return make_shared<ql::BlackScholesMertonProcess>(spot(), flat(0.03), flat(0.06), volatility);
}

Answer asian() {
    std::vector<ql::Date> fixings;
    for (int week = 1; week <= 52; ++week) fixings.push_back(afterWeeks(week));
    ql::DiscreteAveragingAsianOption option(ql::Average::Arithmetic, 0.0, 0, fixings,
                                            make_shared<ql::PlainVanillaPayoff>(ql::Option::Call, 100.0),
                                            make_shared<ql::EuropeanExercise>(afterWeeks(52)));
    // Without the Brownian bridge that it would use by default, which would only slow it down here.
    option.setPricingEngine(ql::MakeMCDiscreteArithmeticAPEngine<ql::PseudoRandom>(blackScholes())
                                .withBrownianBridge(false)
                                .withSamples(100'000)
                                .withSeed(1));
    return {option.NPV(), option.errorEstimate()};
}

Answer americanPut() {
    ql::VanillaOption option(make_shared<ql::PlainVanillaPayoff>(ql::Option::Put, 100.0),
                             make_shared<ql::AmericanExercise>(afterWeeks(0), afterWeeks(52)));
    option.setPricingEngine(make_shared<ql::BinomialVanillaEngine<ql::CoxRossRubinstein>>(blackScholes(), 10'000));
    return {option.NPV()};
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

}  // namespace

int main(int argc, char** argv) try {
    const std::map<std::string, Answer (*)()> tasks{{"asian", asian},
                                                    {"american-put", americanPut},
                                                    {"heston-paths", hestonPaths},
                                                    {"heston-strikes", hestonStrikes}};
    const auto task = tasks.at(argc == 2 ? argv[1] : "");
    ql::Settings::instance().evaluationDate() = afterWeeks(0);
    // A short task is repeated and its quickest run counts, so that it is not charged for warming up.
    using Milliseconds = std::chrono::duration<double, std::milli>;
    Answer answer;
    Milliseconds taken = Milliseconds::max();
    for (Milliseconds total{0}; total.count() < 100;) {
        const auto started = std::chrono::steady_clock::now();
        answer = task();
        const Milliseconds once = std::chrono::steady_clock::now() - started;
        taken = std::min(taken, once);
        total += once;
    }
    std::printf(R"({"version": "%s", "price": %.17g, "standardError": %.17g, "milliseconds": %.6g})", QL_VERSION,
                answer.price, answer.standardError, taken.count());
    return 0;
} catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
}
