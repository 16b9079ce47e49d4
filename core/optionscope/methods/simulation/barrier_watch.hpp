#pragma once

#include <functional>
#include <vector>

#include "optionscope/contracts/description.hpp"
#include "optionscope/market/path_block.hpp"
#include "optionscope/methods/simulation/corridor.hpp"

namespace optionscope {

/// Follows a block of paths up to their first touch of a barrier.
class BarrierWatch {
public:
    /// What a touch pays, given the price at the touch. The price reaches a barrier either by a gap, which no one
    /// foresees, or in a way that leaves an American holder time to act first.
    using TouchAmount = std::function<double(double price, bool isForeseen)>;

    /// A touch pays the rebate, unless touches are drawn and there is an `amount`. Where they are not drawn, each path
    /// counts by its chance of a touch.
    BarrierWatch(Barriers barriers, double expiry, const Timeline& timeline, bool drawsTouches, double rebate,
                 TouchAmount amount = {});

    /// Takes what touches out of `untouched`, adds it to `touched` unless that is null, and adds the present value of
    /// what it is paid to `paid`.
    void observe(std::size_t date, const PathBlock& paths, Column& untouched, Column& paid, Column* touched = nullptr);
    void carry(Carried& columns) { columns.insert(columns.end(), {&previous_, &logDiscount_}); }

private:
    struct Accounts {
        Column& untouched;
        Column& paid;
        Column* touched;
    };

    void observeDate(const Accounts& accounts, const PathBlock& paths, bool isForeseen);
    /// Follows the bridge to the step's next waypoint.
    void cross(const Accounts& accounts, const Column& to, const Column& variance, const Column* share,
               const PathBlock& paths);
    void moveOn(const Accounts& accounts, const Column& to);
    void payTouches(const Accounts& accounts, double weight, const Column& amounts) const;
    void payDrawnTouches(const Accounts& accounts, const Column& to, const Column& variance, const Column& interest,
                         const PathBlock& paths);
    void payInterestOnEarlyTouch(const Accounts& accounts, const Column& to, const Column& variance,
                                 const Column& interest, RandomStream noise);

    Column stays_{};         ///< the chance of surviving the latest move
    Column previous_{};      ///< the log return at the last waypoint
    Column logDiscount_{};   ///< at the last waypoint
    Column share_{};         ///< of the step's time, at the last waypoint
    Column stepInterest_{};  ///< the integral of the rate over the whole step
    Barriers barriers_;
    Corridor corridor_;
    TouchAmount amount_;
    std::vector<bool> watched_;
    double rebate_;
    bool drawsTouches_;
    bool paysAtTouch_;
};

}  // namespace optionscope
