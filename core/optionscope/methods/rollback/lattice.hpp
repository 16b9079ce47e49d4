#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <utility>

#include "optionscope/math/interpolation.hpp"
#include "optionscope/schema/field.hpp"

namespace optionscope {

/// The nodes of one time step, in order of price.
struct Slice {
    /// The prices that this step's are a part of. Steps with the same `rowId` share them, and so their payoffs.
    std::span<const double> row;
    int rowId = 0;
    std::size_t first = 0;  ///< within the row
    std::size_t count = 0;
    std::size_t offset = 0;  ///< of the first node's value in a sheet

    [[nodiscard]] std::span<const double> prices() const { return row.subspan(first, count); }
};

/// Values at a slice's nodes, for each level of the model's second factor.
struct Sheet {
    double* data = nullptr;
    std::size_t stride = 0;  ///< from one level to the next; 0 if they are all the same

    [[nodiscard]] double* operator[](std::size_t level) const { return data + level * stride; }
    explicit operator bool() const { return data != nullptr; }
};

/// What holds throughout a step, by the nodes of its earlier end.
struct Constraints {
    std::size_t layer = 0;  ///< of the claim

    Sheet floor{};  ///< what exercise pays, if it is allowed at any moment; padded by a vector
    // This many nodes at each end are at or beyond a barrier. The innermost of them has its value in `pinned`.
    std::size_t below = 0;
    std::size_t above = 0;
    Sheet pinned{};
};

/// The value at today's spot, with whichever slopes the lattice can tell.
struct Reading {
    double value = 0;
    std::optional<double> delta{};
    std::optional<double> gamma{};
    std::optional<double> theta{};
    /// A textbook tree takes its slopes from the next nodes, whatever the holder does today.
    bool isFromLaterNodes = false;
};

/// A model's part in a rollback: a tree or a grid of one asset's price.
class Lattice {
public:
    virtual ~Lattice() = default;

    [[nodiscard]] virtual int steps() const = 0;
    [[nodiscard]] virtual double time(int step) const = 0;
    /// The values that a sheet must hold for each level, with a vector's padding.
    [[nodiscard]] virtual std::size_t width() const = 0;
    [[nodiscard]] std::size_t levels() const { return std::max<std::size_t>(states().size(), 1); }
    /// The model's second factor on each level, if it has one.
    [[nodiscard]] virtual std::span<const double> states() const { return {}; }
    /// That factor today.
    [[nodiscard]] virtual double stateToday() const { return 0; }
    /// For one node, compared with a binomial tree's.
    [[nodiscard]] virtual double cost() const { return 1; }

    /// Valid until the next call of either.
    virtual Slice slice(int step) = 0;
    /// The same nodes just before that step's cash dividend, which differ if the lattice follows the drop.
    virtual Slice sliceBeforeDrop(int step) { return slice(step); }

    /// Turns a whole sheet of values at the next step into those at this one.
    virtual void stepBack(int step, Sheet values, const Constraints& constraints) = 0;
    /// Goes at once from the last step to an early one, which it returns, for a claim to which nothing happens between.
    virtual std::optional<int> skipBack(Sheet /*values*/) { return std::nullopt; }

    /// From a whole sheet at step 0, using only the nodes from `first` up to `end`, over which the value is smooth.
    virtual Reading read(Sheet values, std::size_t first, std::size_t end) = 0;
};

/// A lattice that is another but for what it overrides.
class WrappedLattice : public Lattice {
public:
    explicit WrappedLattice(std::unique_ptr<Lattice> inner) : inner_(std::move(inner)) {}

    [[nodiscard]] int steps() const override { return inner_->steps(); }
    [[nodiscard]] double time(int step) const override { return inner_->time(step); }
    [[nodiscard]] std::size_t width() const override { return inner_->width(); }
    [[nodiscard]] std::span<const double> states() const override { return inner_->states(); }
    [[nodiscard]] double stateToday() const override { return inner_->stateToday(); }
    [[nodiscard]] double cost() const override { return inner_->cost(); }
    Slice slice(int step) override { return inner_->slice(step); }
    Slice sliceBeforeDrop(int step) override { return inner_->sliceBeforeDrop(step); }
    void stepBack(int step, Sheet values, const Constraints& constraints) override {
        inner_->stepBack(step, values, constraints);
    }
    Reading read(Sheet values, std::size_t first, std::size_t end) override { return inner_->read(values, first, end); }

protected:
    [[nodiscard]] Lattice& inner() const { return *inner_; }

private:
    std::unique_ptr<Lattice> inner_;
};

}  // namespace optionscope
