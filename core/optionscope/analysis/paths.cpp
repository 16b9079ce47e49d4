#include "optionscope/analysis/paths.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "optionscope/analysis/density.hpp"
#include "optionscope/analysis/followed_sheet.hpp"
#include "optionscope/math/lognormal.hpp"
#include "optionscope/methods/early_exercise/early_payoff.hpp"
#include "optionscope/methods/simulation/draws.hpp"
#include "optionscope/methods/simulation/streams.hpp"

namespace optionscope {

namespace {

constexpr std::size_t pathsShown = 16;
constexpr int leastSteps = 120;
constexpr std::size_t mostPoints = 500;
constexpr std::size_t mostMarkedDates = 130;
constexpr std::array fanLevels{0.05, 0.25, 0.5, 0.75, 0.95};

bool isDrawn(std::size_t date, const Timeline& timeline) {
    return date % (timeline.steps() / mostPoints + 1) == 0 || date == timeline.steps();
}

Problem pricesAlone(const Problem& problem) {
    Problem bare = problem.with(Basket{.expiry = problem.timeLeft()});
    bare.payoffUnderRule = nullptr;
    return bare;
}

/// A rule for early exercise on the picture's own dates, if one is quick to fit.
std::optional<FittedRule> ruleToDraw(const Request& request, const Problem& problem, const Timeline& timeline) {
    if (isPortfolio(problem.contract) || !exercisesEarly(problem.contract) || whyNoExercisePaths(problem))
        return std::nullopt;
    const double affordable = 4e7 / bytesPerFittedPath(problem, timeline);
    if (affordable < 1024) return std::nullopt;
    const ContinuationFitter fitter =
        std::holds_alternative<ExerciseBoundary>(request.method) ? fitLevel : LeastSquares{}.fitter();
    return fitRule({problem,
                    timeline,
                    {.paths = static_cast<std::int64_t>(std::min(affordable, 8192.0)), .seed = pilotSeed(0, 0)},
                    {},
                    fitter})
        ->finish();
}

/// Names the holder's act, and says how barriers are watched.
void describeMarks(PathPicture& picture, const Problem& problem) {
    if (agendaOf(problem.contract)) return;
    if (exercisesEarly(problem.contract)) picture.act = earlyActOf(problem.contract).does;
    if (isPortfolio(problem.contract)) return;
    const Description description = describe(problem.contract);
    picture.watchesAlways = description.first().barriers.areContinuous();
    picture.goesOnAfterAct = description.stageAfterAct() != nullptr;
    // With no variables, a payoff's memory is the share of each path that has not left the first stage.
    if (!picture.goesOnAfterAct || !picture.act.empty() || !description.variables.empty()) return;
    picture.act = description.act.does;
    picture.choosesExactly = true;
}

/// Marks the first date on which the contract notes something of every path.
void markSetVariable(PathPicture& picture, const Problem& problem) {
    if (isPortfolio(problem.contract)) return;
    const Description description = describe(problem.contract);
    for (const Event& event : description.first().events) {
        if (event.trigger != Trigger::always || event.outcome.sets.empty()) continue;
        picture.notedName = description.variables[event.outcome.sets.front().variable].name;
        picture.notedAt =
            std::lower_bound(picture.times.begin(), picture.times.end() - 1, event.time * (1 - sameDateTolerance)) -
            picture.times.begin();
        return;
    }
}

/// `marker`, if there is one, is watching the problem's statements.
PathPicture drawPaths(const Problem& problem, const DrawnPaths& drawn, std::size_t asset,
                      const std::optional<FittedRule>& fitted, SheetMarker* marker = nullptr) {
    const Timeline& timeline = *drawn.timeline;
    PathStyle style = drawn.style();
    Scenario scenario(problem, timeline, style);
    std::optional<Scenario> ruled;
    if (fitted) ruled.emplace(EarlyPayoff::under(problem, fitted->rule), timeline, style);
    const std::optional<double> today = fitted ? amountToday(problem) : std::nullopt;
    const bool exercisesToday = today && *today >= fitted->inSample.mean;
    std::optional<Scenario> calm;
    style.withoutJumps = true;
    if (problem.stepping().jumpsPerPath > 0)
        calm.emplace(marker != nullptr ? pricesAlone(problem) : problem, timeline, style);
    Draws draws(drawn.sampling, problem, timeline);

    PathPicture picture{.paths = std::vector<SamplePath>(pathsShown), .followsRule = fitted.has_value()};
    const std::vector<double> dates = datesOf(problem.contract).times;
    if (dates.size() <= mostMarkedDates) picture.dates = dates;
    // With several assets these are not on the scale of the one shown.
    if (problem.market.assetCount() == 1) {
        picture.levels = levelsOf(problem.contract);
        picture.statisticName = statisticNameOf(problem.contract);
    }
    const StateVariable state = stateOf(problem.model);
    if (state != StateVariable::none)
        picture.stateName = state == StateVariable::variance ? "Volatility" : "Short rate";
    const bool hasBarrier = !isPortfolio(problem.contract) && describe(problem.contract).first().barriers.any();
    describeMarks(picture, problem);

    const RandomStream noise = draws.startBlock(0);
    scenario.restart(noise);
    if (calm) calm->restart(noise);
    if (ruled) ruled->restart(noise);
    std::array<bool, blockSize> jumped{};
    const PathBlock& paths = scenario.paths();
    for (std::size_t date = 0; date <= timeline.steps(); ++date) {
        if (date > 0) scenario.step(date - 1, draws.nextStep());
        if (date > 0 && calm) calm->step(date - 1, scenario.normals());
        if (date > 0 && ruled) ruled->step(date - 1, scenario.normals());
        for (const Jump& jump : paths.jumps()) jumped.at(jump.path) = asset == 0;
        if (!isDrawn(date, timeline)) continue;
        for (std::size_t i = 0; i < pathsShown; ++i) {
            SamplePath& path = picture.paths[i];
            const std::size_t lane = drawn.lanes[i];
            const bool wasAlive = path.prices.empty() || path.prices.back() > 0;
            path.prices.push_back(paths.price(asset)[lane]);
            if (calm) path.withoutJumps.push_back(calm->paths().price(asset)[lane]);
            if (jumped.at(lane) && wasAlive) path.jumpsAt.push_back(picture.times.size());
            if (state == StateVariable::variance)
                path.states.push_back(std::sqrt(std::max(paths.state(asset)[lane], 0.0)));
            if (state == StateVariable::shortRate) path.states.push_back(paths.state()[lane]);
            if (ruled && !path.exercisedAt && (exercisesToday || EarlyPayoff::of(*ruled).waiting()[lane] == 0))
                path.exercisedAt = picture.times.size();
            if (picture.choosesExactly && !path.exercisedAt && (*scenario.payoff().memory())[lane] == 0)
                path.exercisedAt = picture.times.size();
            if (hasBarrier && !path.touchedAt && (*scenario.payoff().memory())[lane] == 0)
                path.touchedAt = picture.times.size();
        }
        jumped.fill(false);
        if (marker != nullptr) marker->close();
        picture.times.push_back(timeline.times()[date]);
    }

    markSetVariable(picture, problem);
    const Column values = (ruled ? *ruled : scenario).presentValue();
    for (std::size_t i = 0; i < pathsShown; ++i) {
        picture.paths[i].presentValue = exercisesToday ? *today : values[drawn.lanes[i]];
        if (!picture.statisticName.empty())
            picture.paths[i].statistic = (*scenario.payoff().statistic())[drawn.lanes[i]];
    }
    return picture;
}

/// `quantilesAt` gives those of `fanLevels` at one of the picture's times.
PathPicture withFan(PathPicture picture, const std::function<std::vector<double>(std::size_t)>& quantilesAt) {
    for (const double probability : fanLevels) picture.fan.push_back({probability});
    for (std::size_t time = 0; time < picture.times.size(); ++time) {
        const std::vector<double> quantiles = quantilesAt(time);
        for (std::size_t line = 0; line < fanLevels.size(); ++line) picture.fan[line].prices.push_back(quantiles[line]);
    }
    return picture;
}

JobPtr<PathPicture> startFan(const PathPicture& picture, const Problem& problem, const DrawnPaths& paths,
                             std::size_t asset) {
    if (problem.isLognormal()) {
        return finishedJob(withFan(picture, [&](std::size_t index) {
            const double time = picture.times[index];
            const Lognormal law{problem.forward(asset, time),
                                logDeviationOf(problem.model, problem.market, asset, time)};
            std::vector<double> quantiles(fanLevels.size());
            std::transform(fanLevels.begin(), fanLevels.end(), quantiles.begin(),
                           [&](double level) { return law.quantile(level); });
            return quantiles;
        }));
    }
    const auto keep = [timeline = paths.timeline, asset, drawn = std::size_t{0}](
                          std::size_t date, const Scenario& scenario, Samples& kept) mutable {
        if (date == 0) drawn = 0;
        if (isDrawn(date, *timeline)) append(kept[drawn++], scenario.paths().price(asset));
    };
    return convertedJob(
        samplePaths(pricesAlone(problem), paths.sampling,
                    {.timeline = paths.timeline, .mostPaths = 4096, .series = picture.times.size(), .keep = keep}),
        [picture](const Samples& samples) {
            return withFan(picture, [&](std::size_t index) { return sampleQuantiles(samples[index], fanLevels); });
        });
}

JobPtr<PathPicture> startSheetPaths(const PathsRequest& request, const Problem& problem, const DrawnPaths& drawn) {
    const std::size_t asset = request.asset;
    const auto marker = std::make_shared<SheetMarker>(*agendaOf(problem.contract), problem.market.assetCount(), asset,
                                                      request.variable, drawn.lanes);
    const auto watch = [marker](std::size_t /*date*/, const auto&... seen) { marker->watch(seen...); };
    return chainedJob(followSheet(problem, drawn.sampling, watch), 0.5, [=](const Problem& followed) {
        PathPicture picture = drawPaths(followed, drawn, asset, std::nullopt, marker.get());
        picture.followsRule = exercisesEarly(problem.contract);
        picture.sheet = marker->result();
        return startFan(picture, problem, drawn, asset);
    });
}

}  // namespace

DrawnPaths DrawnPaths::of(const Request& request, const Problem& problem) {
    const Stepping needs = problem.stepping();
    const int steps = needs.periodsPerYear * problem.timeLeft() > 50 ? 1 : std::max(leastSteps, needs.usualSteps);
    DrawnPaths drawn{samplingOf(request), std::make_shared<const Timeline>(problem.dates(), steps)};
    if (const auto* own = std::get_if<MonteCarlo>(&request.method)) drawn.sampling.antithetic = own->antithetic;
    // Antithetic paths are shown with their twins.
    for (std::size_t shown = 0; shown < pathsShown; ++shown)
        drawn.lanes.push_back(drawn.sampling.antithetic ? shown / 2 + shown % 2 * blockSize / 2 : shown);
    return drawn;
}

JobPtr<PathPicture> startPaths(const PathsRequest& request) {
    const Problem problem = problemToDraw(request);
    const DrawnPaths drawn = DrawnPaths::of(request, problem);
    if (agendaOf(problem.contract)) return startSheetPaths(request, problem, drawn);
    if (holdsSheetWithChoices(problem.contract)) {
        throw Error(ErrorCode::unsupported, "contract.legs",
                    "A term sheet's choices are followed along drawn paths only where it is the whole contract.");
    }
    const PathPicture picture = drawPaths(problem, drawn, request.asset, ruleToDraw(request, problem, *drawn.timeline));
    return startFan(picture, problem, drawn, request.asset);
}

}  // namespace optionscope
