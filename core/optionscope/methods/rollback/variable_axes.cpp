#include "optionscope/methods/rollback/variable_axes.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/contracts/agenda/agenda_runner.hpp"
#include "optionscope/math/column_functions.hpp"
#include "optionscope/random/normals.hpp"
#include "optionscope/valuation/refusal.hpp"

namespace optionscope {
namespace {

/// A block's farthest path is nearly three deviations out, so with this many times the volatility it is beyond six.
constexpr double widening = 2.5;

/// For each interval, the sorted values of its ranging variable on lognormal paths, with choices made at random.
std::vector<std::vector<double>> sampleAxes(const Problem& frame, const FewStates& states, double volatility) {
    AgendaRunner runner(agendaOf(frame.contract));
    const Agenda& agenda = runner.agenda();
    std::vector<Column> variables(agenda.variables.size());
    std::vector<Column*> pointers;
    pointers.reserve(variables.size());
    for (Column& column : variables) pointers.push_back(&column);
    Column alive{};
    alive.fill(1);
    Column walks{};
    Column prices{};
    RandomStream stream(1, 0);
    std::vector<std::vector<double>> samples(states.intervals.size());
    for (std::size_t date = 0; date + 1 < agenda.dates.size(); ++date) {
        const double time = agenda.dates[date].time;
        fillByInverseCdf(stream, prices);
        addScaled(walks, volatility * std::sqrt(time - (date > 0 ? agenda.dates[date - 1].time : 0)), prices);
        exponentials(prices, walks, frame.market.spot[0] * std::exp(frame.market.growth(0, 0, time)));
        // Some paths take nearly every choice, and some nearly none.
        const auto choose = [&](std::size_t /*choice*/, Column& taken) {
            for (std::size_t path = 0; path < blockSize; ++path) {
                if (stream.uniform() * blockSize > static_cast<double>(path)) taken[path] = 0;
            }
        };
        runner.run(
            date, {[&](std::size_t /*asset*/) -> const Column& { return prices; }, pointers, alive, blockSize, choose});
        const std::optional<std::size_t> axis = states.intervals[date + 1].axis;
        for (std::size_t path = 0; axis && path < blockSize; ++path) {
            if (alive[path] != 0 && std::isfinite(variables[*axis][path]))
                samples[date + 1].push_back(variables[*axis][path]);
        }
        std::sort(samples[date + 1].begin(), samples[date + 1].end());
    }
    return samples;
}

}  // namespace

std::vector<std::vector<double>> variableAxesOf(const Problem& frame, const FewStates& states, int count) {
    std::vector<std::vector<double>> axes(states.intervals.size());
    if (!states.hasAxis) return axes;
    const double volatility = frame.logDeviation() / std::sqrt(frame.timeLeft());
    const std::vector<std::vector<double>> usualSamples = sampleAxes(frame, states, volatility);
    const std::vector<std::vector<double>> wideSamples = sampleAxes(frame, states, widening * volatility);
    for (std::size_t i = 0; i < axes.size(); ++i) {
        if (!states.intervals[i].axis) continue;
        const std::vector<double>& usual = usualSamples[i];
        const std::vector<double>& wide = wideSamples[i];
        constexpr std::size_t fewest = 8;
        if (std::min(usual.size(), wide.size()) < fewest || wide.front() == wide.back())
            throw unsupported("A variable of this term sheet moves too seldom for a lattice to find its range.");
        const Range range{std::min(usual.front(), wide.front()), std::max(usual.back(), wide.back())};
        const double centre = usual[usual.size() / 2];
        const double deviation = (usual[usual.size() * 9 / 10] - usual[usual.size() / 10]) / 2;
        const double scale = deviation > 1e-4 * (range.most - range.least) ? deviation : (range.most - range.least) / 8;
        const double low = std::asinh((range.least - centre) / scale);
        const double high = std::asinh((range.most - centre) / scale);
        for (int node = 0; node <= count; ++node)
            axes[i].push_back(centre + scale * std::sinh(std::lerp(low, high, static_cast<double>(node) / count)));
    }
    return axes;
}

}  // namespace optionscope
