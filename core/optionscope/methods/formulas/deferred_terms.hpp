#pragma once

#include "optionscope/methods/formulas/european.hpp"

namespace optionscope {

// Options whose right or strike is settled on a later date. `before` is the market from today to that date, and `after`
// from then to expiry.

/// The two parts of a simple chooser (Rubinstein 1991). By put-call parity it is a call to expiry, and `puts` puts that
/// end at the choice.
struct ChooserParts {
    double call = 0;
    double puts = 0;
    double putStrike = 0;
    double put = 0;

    [[nodiscard]] double price() const { return call + puts * put; }
};
ChooserParts chooserParts(const FlatMarket& whole, const FlatMarket& before, const FlatMarket& after, double strike);

/// At its start the option is worth a known multiple of the asset's price, so today it is worth that many units of the
/// asset delivered then (Rubinstein 1991).
struct ForwardStartParts {
    double delivery = 0;   ///< today's value of one unit of the asset at the start
    FlatMarket perUnit{};  ///< from the start, with a price of 1
    double option = 0;     ///< in that market

    [[nodiscard]] double price() const { return delivery * option; }
};
ForwardStartParts forwardStartParts(const FlatMarket& before, const FlatMarket& after, Right right, double moneyness);
double forwardStartPrice(const FlatMarket& before, const FlatMarket& after, Right right, double moneyness);

/// The markets on either side of one of a leg's dates.
struct SplitMarket {
    FlatMarket before;
    FlatMarket after;
};
SplitMarket splitAt(const Problem& leg, double date);
/// The same of one flat market, where `after` is the time from that date to its end.
SplitMarket splitAt(const FlatMarket& whole, double after);

}  // namespace optionscope
