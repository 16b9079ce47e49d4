#include "optionscope/methods/simulation/scenario.hpp"

#include <vector>

namespace optionscope {

Scenario::Scenario(const Problem& problem, const Timeline& timeline)
    : paths_(problem.market), payoff_(pathPayoffOf(problem.contract, timeline)) {
    std::vector<double> times(timeline.times().begin(), timeline.times().end());
    times.front() -= problem.headStart;
    stepper_ = stepperOf(problem.model, problem.market, times);
}

void Scenario::restart() {
    paths_.restart();
    payoff_->observe(0, paths_);
}

void Scenario::step(std::size_t index, std::span<const Column> normals) {
    stepper_->step(index, normals, paths_);
    payoff_->observe(index + 1, paths_);
}

}  // namespace optionscope
