#include "optionscope/analysis/path_sample.hpp"

#include <algorithm>

#include "optionscope/methods/simulation/draws.hpp"
#include "optionscope/methods/simulation/scenario.hpp"

namespace optionscope {
namespace {

class Sampler final : public Job<Outcomes> {
public:
    Sampler(const Problem& problem, const MonteCarlo& sampling)
        : timeline_(sampling.timeline(problem)),
          scenario_(problem, timeline_),
          draws_(sampling.seed, scenario_.factors(), false),
          blockCount_(std::clamp<std::size_t>(16'384 / (timeline_.steps() * scenario_.factors()), 8, 256)) {}

    void step() override {
        draws_.startBlock(block_++);
        scenario_.restart();
        for (std::size_t step = 0; step < timeline_.steps(); ++step) scenario_.step(step, draws_.nextStep());
        const auto append = [](std::vector<double>& to, const Column& from) {
            to.insert(to.end(), from.begin(), from.end());
        };
        const Column* statistic = scenario_.payoff().statistic();
        append(outcomes_.statistic, statistic != nullptr ? *statistic : scenario_.paths().price());
        append(outcomes_.presentValue, scenario_.payoff().presentValue());
    }

    [[nodiscard]] bool done() const override { return block_ == blockCount_; }
    [[nodiscard]] double progress() const override {
        return static_cast<double>(block_) / static_cast<double>(blockCount_);
    }
    [[nodiscard]] std::optional<Outcomes> latest() const override {
        return done() ? std::optional(outcomes_) : std::nullopt;
    }

private:
    Timeline timeline_;
    Scenario scenario_;
    Draws draws_;
    std::size_t blockCount_;
    std::size_t block_ = 0;
    Outcomes outcomes_;
};

}  // namespace

MonteCarlo samplingOf(const Request& request) {
    const auto* own = std::get_if<MonteCarlo>(&request.method);
    return own != nullptr ? *own : MonteCarlo{};
}

JobPtr<Outcomes> sampleOutcomes(const Problem& problem, const MonteCarlo& sampling) {
    return std::make_unique<Sampler>(problem, sampling);
}

}  // namespace optionscope
