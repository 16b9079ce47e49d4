#include "optionscope/analysis/path_sample.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "optionscope/contracts/agenda/agenda.hpp"
#include "optionscope/math/net_sum.hpp"
#include "optionscope/methods/simulation/draws.hpp"

namespace optionscope {
namespace {

PathStyle withScheme(PathStyle style, const MonteCarlo& sampling) {
    style.scheme = sampling.pathStyle().scheme;
    return style;
}

/// In block steps. Some twenty of a term sheet's operations cost as much as one.
std::size_t workOfStatements(const Contract& contract) {
    std::size_t operations = 0;
    for (const Leg& leg : legsOf(contract)) {
        if (const std::shared_ptr<const Agenda> agenda = agendaOf(asContract(leg.contract))) operations += agenda->size;
    }
    return operations / 20;
}

class Sampler final : public Job<Samples> {
public:
    Sampler(const Problem& problem, const MonteCarlo& sampling, SamplePlan plan)
        : plan_(std::move(plan)),
          scenario_(problem, *plan_.timeline, withScheme(plan_.style, sampling)),
          draws_(sampling, problem, *plan_.timeline),
          kept_(plan_.series) {
        const std::size_t perBlock = plan_.timeline->steps() * draws_.factors() +
                                     static_cast<std::size_t>(problem.stepping().jumpsPerPath) +
                                     workOfStatements(problem.contract);
        const std::size_t affordable = std::max<std::size_t>(plan_.work / perBlock, 8);
        blockCount_ = std::min(affordable, plan_.mostPaths / blockSize);
    }

    void step() override {
        scenario_.restart(draws_.startBlock(block_++));
        for (std::size_t date = 0; date <= plan_.timeline->steps(); ++date) {
            if (date > 0) scenario_.step(date - 1, draws_.nextStep());
            plan_.keep(date, scenario_, kept_);
        }
    }

    [[nodiscard]] bool done() const override { return block_ == blockCount_; }
    [[nodiscard]] double progress() const override {
        return static_cast<double>(block_) / static_cast<double>(blockCount_);
    }
    [[nodiscard]] std::optional<Samples> latest() const override {
        return done() ? std::optional(kept_) : std::nullopt;
    }

private:
    SamplePlan plan_;
    Scenario scenario_;
    Draws draws_;
    Samples kept_;
    std::size_t blockCount_ = 0;
    std::size_t block_ = 0;
};

}  // namespace

MonteCarlo samplingOf(const Request& request) {
    MonteCarlo plain{.paths = 1 << 20};
    if (const auto* own = std::get_if<MonteCarlo>(&request.method)) {
        if (own->steps >= request.problem().stepping().leastSteps && request.problem().stepping().takesMoreSteps)
            plain.steps = own->steps;
        plain.seed = own->seed;
        plain.normals = own->normals;
        plain.factorization = own->factorization;
        plain.scheme = own->scheme;
    }
    return plain;
}

void checkAsset(int asset, const Checker& request) {
    if (static_cast<std::size_t>(asset) < request.assetCount()) return;
    request.at(assetField.name)
        .refuse("Asset must be below " + std::to_string(request.assetCount()) + ", the number of assets.");
}

JobPtr<Samples> samplePaths(const Problem& problem, const MonteCarlo& sampling, SamplePlan plan) {
    return std::make_unique<Sampler>(problem, sampling, std::move(plan));
}

Column totalAtEnd(const Scenario& scenario, std::span<const Leg> legs) {
    std::array<NetSum, blockSize> sums;
    for (std::size_t leg = 0; leg < legs.size(); ++leg) {
        const Column& values = scenario.payoff(leg).presentValue();
        for (std::size_t path = 0; path < blockSize; ++path) sums[path].add(legs[leg].quantity * values[path]);
    }
    Column totals = scenario.paths().discount();
    for (std::size_t path = 0; path < blockSize; ++path) totals[path] = sums[path].value() / totals[path];
    return totals;
}

}  // namespace optionscope
