#pragma once

#include <string>

#include "optionscope/pricing/request.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/workings/workings.hpp"

namespace optionscope {

/// Which part of a calculation to show. A choice that does not apply gives the first that does.
struct Focus {
    std::string page{};
    std::string leg{};
    std::string date{};
    std::string node{};
    double drift = 0.15;
    std::string path{};
};

struct WorkingsRequest : Request {
    Focus focus{};

    static void fields(auto& self, auto&& field) {
        Request::fields(self, field);
        field(self.focus.page, {.name = "page", .label = "Page"});
        field(self.focus.leg, {.name = "leg", .label = "Leg"});
        field(self.focus.date, {.name = "date", .label = "Date"});
        field(self.focus.node, {.name = "node", .label = "Node"});
        field(self.focus.path, {.name = "path", .label = "Path"});
        field(self.focus.drift, {.name = "drift", .label = "Expected return", .unit = Unit::fraction, .limit = 100});
    }
};

/// Of the request's method or, for auto, of the one that it starts with.
JobPtr<Workings> startWorkings(const WorkingsRequest& request);

// By method. Each takes a problem that the method accepts, and its settled form.
Workings formulaWorkings(const Problem& problem);
Workings fourierWorkings(const Problem& problem);
Workings hullWhiteWorkings(const Problem& problem);
Workings haganWorkings(const Problem& leg);
Workings quadraticWorkings(const Problem& leg);
Workings flatTriggerWorkings(const Problem& leg);
JobPtr<Workings> simulationWorkings(const MonteCarlo& method, const Problem& problem, const Focus& focus);

// These take one leg, and a page that startWorkings has offered.
JobPtr<Workings> binomialWorkings(const Binomial& method, const Problem& leg, const Focus& focus);
JobPtr<Workings> impliedTreeWorkings(const ImpliedTree& method, const Problem& leg, const Focus& focus);
JobPtr<Workings> trinomialWorkings(const Trinomial& method, const Problem& leg, const Focus& focus);
JobPtr<Workings> meshWorkings(const Trinomial& method, const Problem& leg, const Focus& focus);
JobPtr<Workings> binaryTreeWorkings(const BinaryTree& method, const Problem& leg, const Focus& focus);
JobPtr<Workings> geometricMeanWorkings(const BinaryTree& method, const Problem& leg);
JobPtr<Workings> pathTreeWorkings(const PathTree& method, const Problem& leg, const Focus& focus);
JobPtr<Workings> twoAssetWorkings(const TwoAssetTree& method, const Problem& leg, const Focus& focus);
JobPtr<Workings> twoAssetGridWorkings(const FiniteDifference& method, const Problem& leg, const Focus& focus);
JobPtr<Workings> randomTreeWorkings(const RandomTree& method, const Problem& leg, const Focus& focus);
/// For a grid of prices alone.
JobPtr<Workings> gridWorkings(const FiniteDifference& method, const Problem& leg);
/// The page "map" or "values", for any method with a lattice.
JobPtr<Workings> latticeWorkings(const Method& method, const Problem& leg, const Focus& focus);
JobPtr<Workings> refinementWorkings(const Method& method, const Problem& leg);
/// For a continuous barrier, extreme or average.
JobPtr<Workings> extrapolationWorkings(const Fourier& method, const Problem& leg);
/// For a lookback that is priced as an integral of touches.
JobPtr<Workings> touchWorkings(const Method& method, const Problem& leg);
JobPtr<Workings> ruleWorkings(const Method& method, const Problem& leg, const Focus& focus);
JobPtr<Workings> boundsWorkings(const Method& method, const Problem& leg);
/// A term sheet along one of the paths that startPaths draws, whichever method prices it.
JobPtr<Workings> traceWorkings(const Method& method, const Problem& leg, const Focus& focus);
Workings integralWorkings(const IntegralEquation& method, const Problem& leg);
/// Every method's exercise boundary, for a vanilla.
JobPtr<Workings> boundaryWorkings(const Method& method, const Problem& leg);

// The most steps of each tree that can be drawn with their numbers.
inline constexpr int binomialStepsDrawn = 8;
inline constexpr int trinomialStepsDrawn = 5;
// The most steps of a grid whose nodes can be told apart.
inline constexpr int gridTimeStepsDrawn = 48;
inline constexpr int gridPriceStepsDrawn = 24;

/// A number within a line of arithmetic.
inline std::string shown(double value) { return value < 0 ? "−" + toText(-value, 5) : toText(value, 5); }
inline std::string shownYears(double time, int digits = 5) {
    const std::string number = toText(time, digits);
    return number + (number == "1" ? " year" : " years");
}

}  // namespace optionscope
