#include "optionscope/models/jump_stepper.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "optionscope/random/normals.hpp"
#include "optionscope/random/ziggurat.hpp"

namespace optionscope {
namespace {

double intensityOf(std::span<const JumpSource> sources) {
    double sum = 0;
    for (const JumpSource& source : sources) sum += source.intensity;
    return sum;
}

/// Lays the block's paths end to end, so that one Poisson process serves them all, at a cost for each jump and none
/// for a path without one.
void drawJumps(const JumpSource& source, double years, RandomStream& stream, std::vector<Jump>& jumps) {
    const double expected = source.intensity * years;
    if (expected <= 0) return;

    Column gaps;   // NOLINT(*-member-init): each round fills it
    Column sizes;  // NOLINT(*-member-init): likewise
    for (double place = 0;;) {
        fillExponential(stream, gaps);
        source.fill(stream, sizes);
        for (std::size_t i = 0; i < blockSize; ++i) {
            place += gaps[i] / expected;
            if (!(place < blockSize)) return;
            const auto path = static_cast<std::size_t>(place);
            jumps.push_back({path, place - static_cast<double>(path), sizes[i]});
        }
    }
}

class JumpStepper final : public PathStepper {
public:
    JumpStepper(std::unique_ptr<PathStepper> diffusion, std::vector<JumpSource> sources, const StepSetting& setting)
        : diffusion_(std::move(diffusion)),
          sources_(std::move(sources)),
          times_(setting.times.begin(), setting.times.end()),
          thetaShift_(setting.thetaShift) {
        for (const JumpSource& source : sources_) meanGrowth_ += source.intensity * source.meanJump;
    }

    void start(PathBlock& paths) override { diffusion_->start(paths); }
    void carry(Carried& columns) override { diffusion_->carry(columns); }
    [[nodiscard]] const Column* undrawnVariance() const override { return diffusion_->undrawnVariance(); }

    void step(std::size_t index, std::span<const Column> normals, PathBlock& paths) override {
        if (paths.isWatched()) copy(start_, paths.logReturn());
        diffusion_->step(index, normals, paths);
        const double length = times_[index + 1] - times_[index];
        const double extra = index == 0 ? thetaShift_ : 0;
        std::vector<Jump>& jumps = paths.nextJumps();
        // The first asset comes last, so that its jumps are the ones left in the block.
        for (std::size_t asset = paths.assetCount(); asset-- > 0;) {
            jumps.clear();
            for (const double years : {length - extra, extra}) {
                RandomStream stream = paths.chance().branch();
                for (const JumpSource& source : sources_) drawJumps(source, years, stream, jumps);
            }
            Column& logReturn = paths.nextLogReturn(asset);
            compute(
                logReturn, [drift = meanGrowth_ * length](Lanes x) { return x - drift; }, logReturn);
            if (asset == 0 && paths.isWatched()) addWaypoints(jumps, paths);
            for (const Jump& jump : jumps)
                logReturn[jump.path] = std::max(logReturn[jump.path] + jump.logSize, ruinedLogReturn);
        }
    }

private:
    /// Draws where the diffusion stood at each jump. Round n takes every path through its nth jump, if it has one.
    void addWaypoints(std::vector<Jump>& jumps, PathBlock& paths) {
        std::sort(jumps.begin(), jumps.end(),
                  [](const Jump& a, const Jump& b) { return std::tie(a.path, a.share) < std::tie(b.path, b.share); });
        std::vector<std::size_t> next;  // each path's next jump
        for (std::size_t i = 0; i < jumps.size(); ++i) {
            if (i == 0 || jumps[i].path != jumps[i - 1].path) next.push_back(i);
        }
        RandomStream stream = paths.chance().branch();
        Waypoint at{.logReturn = start_};
        Column& varianceLeft = paths.nextVariance();
        Column moveLeft = paths.logReturn();
        addScaled(moveLeft, -1, start_);
        Column normals{};
        while (!next.empty()) {
            fillByZiggurat(stream, normals);
            for (const std::size_t i : next) {
                const std::size_t path = jumps[i].path;
                const double part = (jumps[i].share - at.share[path]) / (1 - at.share[path]);
                at.variance[path] = part * varianceLeft[path];
                const double move = part * moveLeft[path] + std::sqrt(at.variance[path] * (1 - part)) * normals[path];
                at.logReturn[path] += move;
                at.share[path] = jumps[i].share;
                moveLeft[path] -= move;
                varianceLeft[path] -= at.variance[path];
            }
            paths.addWaypoint() = at;
            at.variance.fill(0);
            for (std::size_t& i : next) {
                double& logReturn = at.logReturn[jumps[i].path];
                logReturn = std::max(logReturn + jumps[i++].logSize, ruinedLogReturn);
            }
            paths.addWaypoint() = at;
            std::erase_if(next, [&](std::size_t i) { return i == jumps.size() || jumps[i].path != jumps[i - 1].path; });
        }
    }

    Column start_{};
    std::unique_ptr<PathStepper> diffusion_;
    std::vector<JumpSource> sources_;
    std::vector<double> times_;
    double thetaShift_;
    double meanGrowth_ = 0;
};

}  // namespace

Stepping withJumps(Stepping diffusion, std::span<const JumpSource> sources, double expiry) {
    diffusion.jumpsPerPath = intensityOf(sources) * expiry;
    // A block holds all of a step's jumps at once.
    diffusion.leastSteps = std::max(diffusion.leastSteps, static_cast<int>(diffusion.jumpsPerPath / 100));
    diffusion.isSmooth &= intensityOf(sources) == 0;
    return diffusion;
}

std::unique_ptr<PathStepper> withJumps(std::unique_ptr<PathStepper> diffusion, std::vector<JumpSource> sources,
                                       const StepSetting& setting) {
    if (intensityOf(sources) == 0 || setting.withoutJumps) return diffusion;
    return std::make_unique<JumpStepper>(std::move(diffusion), std::move(sources), setting);
}

}  // namespace optionscope
