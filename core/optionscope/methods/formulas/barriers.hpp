#pragma once

#include <vector>

#include "optionscope/methods/formulas/european.hpp"

namespace optionscope {

/// One term of the method of images, whose value is factor × exp(logWeight) × P(from < Z < to) for a standard normal Z.
struct ImageTerm {
    double factor = 0;
    /// How far its image is moved, in the log price. For a first passage, the distance travelled.
    double offset = 0;
    double logWeight = 0;
    double from = 0;
    double to = 0;
    double value = 0;
    /// Then it has no weight or bounds.
    bool isIntegrated = false;
};

/// The terms that a barrier formula summed, for a reader to follow.
struct BarrierTerms {
    enum class Case { images, touchedToday, certainPath, certainTouch };

    Case found = Case::images;
    std::vector<ImageTerm> payoff{};     ///< their sum is the mean payoff
    std::vector<ImageTerm> untouched{};  ///< the chance of no touch
    std::vector<ImageTerm> passage{};    ///< today's value of 1 paid at the first touch
    /// Over which passages are counted, which is less than the life if a touch is certain sooner.
    double passageTime = 0;
};

/// One barrier or two, watched continuously up to `market.time`, by the method of images. For one barrier this is the
/// formula of Merton (1973) and Reiner and Rubinstein (1991); for two, the series of Kunitomo and Ikeda (1992).
double barrierPrice(const FlatMarket& market, const Barrier& barrier, BarrierTerms* terms = nullptr);

/// The same for a one-touch or a no-touch, which is the rebate of a barrier option that pays nothing else.
double touchPrice(const FlatMarket& market, const Touch& touch, BarrierTerms* terms = nullptr);

/// How far outwards, in the log price, to move a continuous barrier or extreme so that it acts like one watched at
/// this interval (Broadie, Glasserman and Kou 1997).
double continuityShift(double volatility, double interval);

/// For a barrier option or a touch.
template <class Terms>
Terms shiftedOutwards(Terms terms, double shift) {
    if (terms.lower) *terms.lower *= std::exp(-shift);
    if (terms.upper) *terms.upper *= std::exp(shift);
    return terms;
}

}  // namespace optionscope
