#include "optionscope/methods/simulation/draws.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "optionscope/math/column_functions.hpp"
#include "optionscope/math/normal.hpp"
#include "optionscope/methods/simulation/streams.hpp"
#include "optionscope/random/normals.hpp"
#include "optionscope/random/ziggurat.hpp"

namespace optionscope {
namespace {

void fillNormals(Normals method, RandomStream& stream, std::span<double> normals) {
    switch (method) {
        case Normals::ziggurat: return fillByZiggurat(stream, normals);
        case Normals::inverseCdf: return fillByInverseCdf(stream, normals);
        case Normals::boxMuller: return fillByBoxMuller(stream, normals);
        case Normals::polar: return fillByPolar(stream, normals);
        case Normals::twelveUniforms: return fillByTwelveUniforms(stream, normals);
    }
}

}  // namespace

Draws::Draws(const MonteCarlo& method, const Problem& problem, const Timeline& timeline)
    : plan_(method),
      seed_(method.seed),
      sampling_(method.sampling),
      normals_(method.normals.value_or(Normals::ziggurat)),
      given_(method.givenNormals) {
    const Matrix correlation = factorCorrelationOf(problem.model, problem.market.assetCount());
    independent_.resize(correlation.size());
    if (factors() > 1) {
        loadings_ =
            method.factorization == Factorization::pca ? principalFactor(correlation) : choleskyFactor(correlation);
        correlated_.resize(factors());
    }
    if (method.sampling != Sampling::pseudo) {
        points_.emplace(method, timeline.steps() * factors());
        bridge_.emplace(timeline.times());
        wholePaths_.assign(factors(), std::vector<Column>(timeline.steps()));
    }
    const std::span<const double> times = timeline.times();
    for (std::size_t step = 0; step < timeline.steps(); ++step) {
        rootShares_.push_back(times.back() > 0 ? std::sqrt((times[step + 1] - times[step]) / times.back()) : 1);
    }
}

RandomStream Draws::startBlock(std::uint64_t block) {
    stream_ = streamFor(seed_, Use::paths, block);
    step_ = 0;
    samples_ = plan_.samplesOf(block);
    for (std::size_t factor = 0; factor < wholePaths_.size(); ++factor) {
        std::vector<Column>& steps = wholePaths_[factor];
        // The first dimensions, which are the most evenly spread, go to the ends of all the factors' paths.
        for (std::size_t rank = 0; rank < steps.size(); ++rank) {
            Column& column = steps[bridge_->stepOfRank(rank)];
            points_->fill(samples_, rank * factors() + factor, stream_, column);
            toNormalQuantiles({column.data(), samples_.count + samples_.neighbours});
        }
        if (factor == 0 && tilt_ && plan_.isStratified()) {
            RandomStream chance = streamFor(seed_, Use::tilting, block);
            tilt_->startSlices(steps.back(), samples_, plan_.samplesPerBlock(), chance);
        }
        bridge_->toIncrements(steps);
    }
    if (tilt_ && !plan_.isStratified()) {
        const std::uint64_t group = streamFor(seed_, Use::tilting, samples_.replicate).bits() % Tilt::groups;
        tilt_->startBlock(sampling_, samples_, plan_.samplesPerBlock(), group, stream_);
    }
    return streamFor(seed_, Use::betweenDates, block);
}

void Draws::drawIndependent(std::size_t factor) {
    Column& column = independent_[factor];
    const std::span<double> drawn(column.data(), plan_.samplesPerBlock());
    if (points_) {
        copy(column, wholePaths_[factor][step_]);
    } else if (!given_.empty()) {
        column.fill(0);
        for (std::size_t i = 0; i < samples_.count; ++i)
            column[i] = given_[samples_.first + i][step_ * factors() + factor];
    } else {
        fillNormals(normals_, stream_, drawn);
    }
    if (drawn.size() < blockSize) std::transform(drawn.begin(), drawn.end(), &column[drawn.size()], std::negate{});
}

std::span<const Column> Draws::nextStep() {
    for (std::size_t factor = 0; factor < factors(); ++factor) drawIndependent(factor);
    if (tilt_) tilt_->apply(independent_, rootShares_[step_]);
    ++step_;
    if (loadings_.empty()) return independent_;
    multiplyByMatrix(correlated_, loadings_, independent_);
    return correlated_;
}

Column Draws::uniformsOf(std::uint64_t block, std::size_t dimension) {
    Column uniforms{};
    if (!points_) {
        startBlock(block);
        while (step_ * factors() <= dimension) nextStep();
        const Column& normals = independent_[dimension % factors()];
        std::transform(normals.begin(), normals.end(), uniforms.begin(), normalCdf);
        return uniforms;
    }
    // The dimensions share a stream, so those that startBlock fills earlier are filled again.
    stream_ = streamFor(seed_, Use::paths, block);
    samples_ = plan_.samplesOf(block);
    for (std::size_t factor = 0; factor < factors(); ++factor) {
        for (std::size_t rank = 0; rank < wholePaths_[factor].size(); ++rank) {
            points_->fill(samples_, rank * factors() + factor, stream_, uniforms);
            if (rank * factors() + factor == dimension) return uniforms;
        }
    }
    return uniforms;
}

}  // namespace optionscope
