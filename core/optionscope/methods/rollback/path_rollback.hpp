#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "optionscope/contracts/contract.hpp"
#include "optionscope/methods/rollback/lattice.hpp"
#include "optionscope/valuation/combination.hpp"

// Averages, extremes and agendas on a lattice that knows only the price.

namespace optionscope {

enum class PathRollback {
    none,
    /// An arithmetic Asian held to expiry, where returns do not depend on the price. Doubling the price and the sum
    /// so far then doubles the value, so one sum is enough.
    scaledAverage,
    /// A lookback held to expiry, under such a model. It is an integral of one-touch options over their barriers, and
    /// one barrier at every price gives them all.
    scaledTouch,
    /// The same integral, with each barrier rolled back for itself.
    touches,
    /// Any payoff on the price and one average, with any exercise: a row of prices for each of many averages.
    averageAxis,
    /// An agenda with few states: a row of prices for each, and for each node of any one ranging variable.
    agenda,
};
/// For a problem with one leg.
PathRollback pathRollbackOf(const Problem& leg);

/// What a path rollback needs of a method.
struct PathLattices {
    /// Gives a lattice for a plain stand-in of the contract, with its nodes laid out for `frame`.
    std::function<std::unique_ptr<Lattice>(const Problem& standIn, const Problem& frame)> make;
    /// The prices at which its values can be trusted. Beyond them a value must be a straight line.
    Range trusted = positive;
    /// A continuous average is taken on this many even dates, and any steps between them.
    int averagingDates = 1;
    /// The number of barriers for `touches`, or of nodes on an axis.
    int statisticNodes = 0;
    /// In place of a touch's own, for a lattice that watches between its dates by itself.
    std::optional<Schedule> monitoring{};
};

// Each gives delta, gamma and any theta that the lattice can read.
JobPtr<Estimate> rollBackScaledAverage(const Problem& leg, const Problem& frame, const PathLattices& lattices);
JobPtr<Estimate> rollBackScaledTouch(const Problem& leg, const Problem& frame, const PathLattices& lattices);
JobPtr<Estimate> rollBackTouches(const Problem& leg, const Problem& frame, const PathLattices& lattices);
JobPtr<Estimate> rollBackAverageAxis(const Problem& leg, const Problem& frame, const PathLattices& lattices);
JobPtr<Estimate> rollBackAgenda(const Problem& leg, const Problem& frame, const PathLattices& lattices);

/// The most rows that an agenda's rollback carries at once.
double agendaRowsOf(const Problem& leg, int axisNodes);
/// Whether today's statements depend on the spot. The nodes then give no delta or gamma.
bool readsSpotToday(const Agenda& agenda);

/// Whichever of those suits the frame.
JobPtr<Estimate> rollBackPath(const Problem& leg, const Problem& frame, const PathLattices& lattices, bool readsGreeks);

/// The one-touch whose barrier is a lookback's extreme so far, or else its strike if that lies beyond.
Touch touchOf(const Problem& lookback);
/// With the same drift and no interest, so that a one-touch is worth the chance of a touch.
Problem chanceOfTouch(const Problem& lookback, const Touch& touch);
/// A put with these dates, for a lattice to be laid out on.
Problem standInWithDates(const Problem& leg, double strike, double expiry, std::vector<double> dates);
/// The weight in the average at expiry of the price on each of a lattice's steps. A continuous one is a trapezoid sum.
std::vector<double> fixingWeights(const Problem& leg, const Variable& average, const Lattice& lattice);
/// The price, with the Greeks that a lattice has read.
Estimate estimateOf(const Reading& reading);

}  // namespace optionscope
