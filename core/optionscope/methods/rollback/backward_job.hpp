#pragma once

#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/job.hpp"

namespace optionscope {

/// A job that values the steps of a tree or a grid, from the last to today.
class BackwardJob : public Job<Estimate> {
public:
    void step() final {
        constexpr double workPerSlice = 1e6;
        for (double work = 0; work < workPerSlice && !done(); --next_) work += 100 + visit(next_);
    }
    [[nodiscard]] bool done() const final { return next_ < 0; }
    [[nodiscard]] double progress() const final { return (steps_ - next_) / (steps_ + 1.0); }
    [[nodiscard]] std::optional<Estimate> latest() const final {
        return done() ? std::optional(estimate()) : std::nullopt;
    }

protected:
    explicit BackwardJob(int steps) : steps_(steps), next_(steps) {}

    /// Values one step from the one after it. Returns the work done, in binomial nodes.
    virtual double visit(int step) = 0;
    [[nodiscard]] virtual Estimate estimate() const = 0;
    /// For a visit that has valued this earlier step too.
    void skipTo(int step) { next_ = step; }

private:
    int steps_;
    int next_;
};

}  // namespace optionscope
