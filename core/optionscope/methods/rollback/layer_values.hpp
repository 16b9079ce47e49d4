#pragma once

#include <array>

#include "optionscope/methods/rollback/breaks.hpp"
#include "optionscope/methods/rollback/calendar.hpp"
#include "optionscope/methods/rollback/claim.hpp"
#include "optionscope/methods/rollback/lattice.hpp"

namespace optionscope {

/// How far a rollback departs from the textbook's rule of taking each node as it stands.
enum class Fidelity {
    literal,
    /// A barrier acts at its own level: on dates it is smoothed, and an American holder exercises just before a touch.
    barriers,
    /// The payoff and each date's exercise are smoothed too: see breaks.hpp.
    smooth,
};

/// One layer of a claim on the current slice of a lattice, with all that happens to it there.
class LayerValues {
public:
    /// `stages` has the layer of each stage before this one, which is always moved first, or null if the model values
    /// it.
    LayerValues(Problem leg, Layer layer, std::vector<LayerValues*> stages, const Lattice& lattice, Calendar& calendar,
                Fidelity fidelity);

    [[nodiscard]] const Layer& layer() const { return layer_; }
    [[nodiscard]] int expiryStep() const { return expiryStep_; }
    [[nodiscard]] bool mayExercise(int step) const { return exercisable_[step]; }
    Sheet sheet() { return {values_.data(), width_}; }
    Sheet on(const Slice& slice) { return {values_.data() + slice.offset, width_}; }

    /// What exercise pays at a slice's nodes. Valid until the next call.
    Sheet exerciseValues(const Slice& slice, double date);
    /// What the holder gets or may take on this step, for a picture. Empty if nothing.
    Sheet offered(const Slice& slice, int step, double date);
    /// The events of one step, from the last to the first.
    [[nodiscard]] std::vector<const Event*> eventsOn(int step) const;
    /// How many nodes at the low and the high end are knocked on this step.
    [[nodiscard]] std::array<std::size_t, 2> knocked(const Slice& slice, int step) const;

    void expire(const Slice& slice);
    Constraints constraints(const Slice& slice, double date);
    /// Undoes a date in reverse: exercise, then its events, and then any barrier, which has the last word.
    void observe(const Slice& slice, int step, double date, bool followsDrop);
    /// Turns values just after a cash dividend into values just before it.
    void undoDrop(std::span<const double> pricesAfter, const Slice& before, double amount, double date);

private:
    [[nodiscard]] std::array<std::size_t, 2> beyondBarriers(std::span<const double> prices) const;
    /// With `isForeseen`, an American holder has the chance to exercise first.
    Sheet touchValues(const Slice& slice, double date, bool isForeseen = true);
    /// Valid until the next call.
    Sheet outcomeValues(const Outcome& outcome, const Slice& slice, double date);
    Sheet payoffValues(const Slice& slice, double date);
    void takeLarger(const Slice& slice, Sheet amounts, bool smoothly,
                    std::span<const Discontinuity> discontinuities = {});
    void exercise(const Slice& slice, double date, bool smoothly);
    void knock(const Slice& slice, double date, bool isForeseen = true);

    struct Payoffs {
        int rowId = -1;
        std::vector<double> amounts{};
    };

    Problem leg_;
    Layer layer_;
    std::vector<LayerValues*> stages_;
    std::span<const double> states_;
    Fidelity fidelity_;
    std::size_t width_;
    std::size_t levels_;
    int expiryStep_;
    std::vector<bool> exercisable_;
    std::vector<bool> watched_;
    std::vector<int> eventSteps_;
    std::vector<double> values_;
    std::vector<double> outcomes_;
    std::array<Payoffs, 2> payoffs_;  ///< a tree's odd and even steps may each repeat a row
    std::vector<double> rebates_;
    std::vector<double> scratch_;
};

}  // namespace optionscope
