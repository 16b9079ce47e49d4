#pragma once

#include <vector>

#include "optionscope/analysis/positions/later_leg.hpp"

namespace optionscope {

/// A slow leg's value at any spot, from cubics through values that were priced. Beyond those it is a straight line.
class LegCurve {
public:
    /// Adds points until a new one is foreseen to within the leg's draft tolerance.
    static JobPtr<LegCurve> start(const LaterLeg& leg);

    [[nodiscard]] double at(double spot) const;
    [[nodiscard]] double errorAt(double spot) const;

private:
    class Refiner;

    /// No cubic reaches across a price at which the value may bend or jump.
    struct Piece {
        std::vector<double> spots{};  ///< increasing
        std::vector<double> values{};
        std::vector<double> errors{};
    };

    [[nodiscard]] const Piece& pieceAt(double spot) const;

    std::vector<Piece> pieces_;
};

}  // namespace optionscope
