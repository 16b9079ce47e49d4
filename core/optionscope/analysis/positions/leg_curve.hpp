#pragma once

#include <vector>

#include "optionscope/analysis/positions/later_leg.hpp"

namespace optionscope {

/// A slow leg's value at any spot, from cubics through values that were priced. Beyond those it is a straight line,
/// in the spot or else in a typed payoff.
class LegCurve {
public:
    /// Adds points until a new one is foreseen to within the leg's draft tolerance.
    static JobPtr<LegCurve> start(const LaterLeg& leg);

    [[nodiscard]] Estimate at(double spot) const;

private:
    class Refiner;

    /// No cubic reaches across a price at which the value may bend or jump.
    struct Piece {
        std::vector<double> spots{};  ///< increasing
        std::vector<double> values{};
        std::vector<double> errors{};
    };

    [[nodiscard]] const Piece& pieceAt(double spot) const;

    /// Where a spot lies against two neighbouring points: 0 at the first, and 1 at the second.
    [[nodiscard]] double shareAt(double spot, double first, double second) const;

    std::vector<Piece> pieces_;
    /// Empty unless the payoff need not be straight far out.
    Payout curvedPayoff_;
};

}  // namespace optionscope
