#include "optionscope/methods/early_exercise/duality_gap.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/methods/early_exercise/early_payoff.hpp"
#include "optionscope/methods/simulation/draws.hpp"
#include "optionscope/methods/simulation/streams.hpp"

namespace optionscope {
namespace {

MonteCarlo nestedDraws(const MonteCarlo& simulation, int round, bool antithetic) {
    return {.seed = pilotSeed(simulation.seed, round), .antithetic = antithetic, .normals = Normals::ziggurat};
}

/// With h what exercise pays and Q the continuation value under the rule, both in today's money, the martingale's sums
/// cancel except where the rule exercises. Let A be the sum of Q - h over the earlier such dates. A path's gap is then
/// the largest of A where the rule exercises, A + h - Q where it waits, and A at expiry. Dates on which exercise pays
/// nothing are passed over (Broadie and Cao 2008).
class DualityGap final : public Job<Moments> {
public:
    explicit DualityGap(const GapPlan& plan)
        : plan_(plan),
          timeline_(plan.simulation.timeline(plan.leg)),
          outer_(EarlyPayoff::under(plan.leg), timeline_, plan.simulation.pathStyle()),
          inner_(EarlyPayoff::under(plan.leg, plan.rule), timeline_, plan.simulation.pathStyle()),
          outerDraws_(nestedDraws(plan.simulation, 101, false), plan.leg, timeline_),
          innerDraws_(nestedDraws(plan.simulation, 102, true), plan.leg, timeline_) {
        inner_.restart(innerDraws_.startBlock(0));
    }

    void step() override {
        for (work_ = 0; work_ < 200 && !done();) path_ < count_ ? visitPath(path_++) : nextDate();
    }
    [[nodiscard]] bool done() const override { return gaps_.count >= plan_.outerPaths; }
    [[nodiscard]] double progress() const override {
        return std::min(1.0,
                        (gaps_.count + static_cast<double>(count_ * date_) / static_cast<double>(timeline_.steps())) /
                            plan_.outerPaths);
    }
    [[nodiscard]] std::optional<Moments> latest() const override {
        return done() ? std::optional(gaps_) : std::nullopt;
    }

private:
    void nextDate() {
        ++work_;
        if (date_ == 0) {
            outer_.restart(outerDraws_.startBlock(static_cast<std::uint64_t>(gaps_.count) / blockSize));
            count_ = std::min(blockSize, static_cast<std::size_t>(plan_.outerPaths - gaps_.count));
            forgone_.fill(0);
            largest_.fill(0);
        }
        outer_.step(date_++, outerDraws_.nextStep());
        const EarlyPayoff& payoff = EarlyPayoff::of(outer_);
        path_ = payoff.mayExercise(date_) ? 0 : count_;
        if (path_ == 0) {
            plan_.rule[date_] ? plan_.rule[date_]->evaluate(payoff.state(), continuations_)
                              : continuations_.fill(unbounded);
            discounts_ = outer_.paths().discount();
            outer_.save(past_);
        }
        if (date_ < timeline_.steps()) return;
        compute(largest_, lanes::max, largest_, forgone_);
        gaps_.merge(Moments::of({largest_.data(), count_}));
        date_ = 0;
    }

    void visitPath(std::size_t path) {
        const double amount = EarlyPayoff::of(outer_).state().amounts[path];
        if (amount == 0) return;
        const double taken = amount * discounts_[path];
        // Noise matters only where the choice is close. A first block sets the size, and is dropped so that it adds no
        // bias.
        const Moments first = waitOn(path, 1);
        const double wanted = 12 * first.variance() / std::max(std::pow(first.mean - taken, 2), 1e-300);
        const double waiting =
            waitOn(path, std::ceil(std::clamp<double>(wanted, 1, plan_.innerPaths) / blockSize)).mean;
        const bool exercises = clears(amount, continuations_[path]);
        largest_[path] = std::max(largest_[path], forgone_[path] + (exercises ? 0 : taken - waiting));
        if (exercises) forgone_[path] += waiting - taken;
    }

    Moments waitOn(std::size_t path, double blocks) {
        const EarlyPayoff& payoff = EarlyPayoff::of(inner_);
        Moments paid;
        for (int block = 0; block < blocks; ++block) {
            inner_.branch(past_, [path](std::size_t /*branch*/) { return path; });
            for (std::size_t step = date_; step < timeline_.steps() && dot(payoff.waiting(), payoff.waiting()) > 0;
                 ++step, ++work_)
                inner_.step(step, innerDraws_.nextStep());
            paid.merge(Moments::of(payoff.presentValue()));
        }
        return paid;
    }

    Column continuations_{};
    Column discounts_{};
    Column forgone_{};  ///< A
    Column largest_{};
    GapPlan plan_;
    Timeline timeline_;
    Scenario outer_;
    Scenario inner_;
    Draws outerDraws_;
    Draws innerDraws_;
    std::vector<Column> past_;
    Moments gaps_;
    std::size_t date_ = 0;
    std::size_t path_ = 0;
    std::size_t count_ = 0;
    int work_ = 0;  ///< in block steps
};

}  // namespace

JobPtr<Moments> startDualityGap(const GapPlan& plan) { return std::make_unique<DualityGap>(plan); }

}  // namespace optionscope
