#include "optionscope/analysis/value_curves.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/analysis/draft_greek.hpp"
#include "optionscope/analysis/followed_sheet.hpp"
#include "optionscope/analysis/held_asset.hpp"
#include "optionscope/analysis/window.hpp"
#include "optionscope/pricing/dispatch.hpp"
#include "optionscope/pricing/price.hpp"
#include "optionscope/valuation/series_job.hpp"

namespace optionscope {
namespace {

Range spanOf(const Input& input, const Problem& problem) {
    const Range usual = input.field.usual;
    const bool isMoney = input.field.unit == Unit::money;
    if (!isMoney || std::isfinite(usual.most)) {
        const double scale = isMoney ? problem.market.spot[0] : 1;
        const double reach =
            2 * (input.field.range.least == 0 && input.value > 0 ? input.value : std::max(std::abs(input.value), 1.0));
        const Range span = std::isfinite(usual.most) ? Range{scale * usual.least, scale * usual.most}
                                                     : Range{std::max(-reach, input.field.range.least), reach};
        return {std::min(span.least, input.value), std::max(span.most, input.value)};
    }
    Range span{input.value, input.value};
    const auto include = [&span](double price) { span = {std::min(span.least, price), std::max(span.most, price)}; };
    include(problem.market.spot[input.asset]);
    for (const Level& level : levelsOf(problem.contract)) {
        if (problem.market.assetCount() == 1 && level.price > 0) include(level.price);
    }
    // In coarse stages, so that the axis holds still while the volatility is dragged.
    const double logDeviation = problem.logDeviation(input.asset);
    const double margin = logDeviation < 0.01 ? 0.03 : logDeviation < 0.06 ? 0.12 : logDeviation < 0.35 ? 0.35 : 0.8;
    return {span.least - margin * std::abs(span.least), span.most + margin * std::abs(span.most)};
}

std::vector<double> crossings(const std::vector<double>& x, const std::vector<double>& y, double level) {
    std::vector<double> found;
    for (std::size_t i = 1; i < x.size(); ++i) {
        if ((y[i - 1] < level) == (y[i] < level)) continue;
        found.push_back(std::lerp(x[i - 1], x[i], (level - y[i - 1]) / (y[i] - y[i - 1])));
    }
    return found;
}

/// A point may be refused part of the way through, as where a term of 0 is divided by.
class GapIfRefused final : public Job<Drafted> {
public:
    explicit GapIfRefused(JobPtr<Drafted> point) : point_(std::move(point)) {}

    void step() override {
        try {
            point_->step();
        } catch (const Error&) {
            point_ = finishedJob(Drafted{});
        }
    }
    [[nodiscard]] bool done() const override { return point_->done(); }
    [[nodiscard]] double progress() const override { return point_->progress(); }
    [[nodiscard]] std::optional<Drafted> latest() const override { return point_->latest(); }

private:
    JobPtr<Drafted> point_;
};

JobPtr<Drafted> startPoint(Request request, std::optional<Greek> greek, std::size_t asset) {
    if (greek) return startDraftGreek(request, *greek, asset);
    request.greeks = request.moreGreeks = false;
    try {
        return convertedJob(startPricing(request), [](const Result& result) { return Drafted{result.price}; });
    } catch (const Error&) {
        return finishedJob(Drafted{});
    }
}

/// Two runs agree by chance wherever their curves cross, so each point takes the largest error of it and its
/// neighbours.
std::vector<std::optional<double>> errorsAlong(std::span<const Drafted> points) {
    if (std::none_of(points.begin(), points.end(), [](const Drafted& point) { return point.error.has_value(); }))
        return {};
    std::vector<std::optional<double>> errors(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (!points[i].value) continue;
        errors[i] = std::max(
            {points[i > 0 ? i - 1 : i].error, points[i].error, points[std::min(i + 1, points.size() - 1)].error});
    }
    return errors;
}

}  // namespace

JobPtr<ValueCurves> startValueCurves(const ValueCurvesRequest& request) {
    validate(request);
    const Problem problem = request.problem();
    if (Refusal refusal = whyNot(request.method, problem)) throw Error(*refusal);

    const std::vector<Input> inputs = inputsOf(request);
    ValueCurves plot{.input = request.input ? inputAt(request, *request.input) : inputs.front(), .inputs = inputs};
    const bool isAuto = std::holds_alternative<Auto>(request.method);
    plot.method = draftOf(request.method, problem);

    std::vector<double> marked{plot.input.value};
    const bool againstSpot = plot.input.path == "market.spot";
    if (againstSpot) plot.levels = levelsOf(request.contract);
    for (const Level& level : plot.levels) {
        marked.push_back(level.price);
        if (payoffJumps(request.contract))
            marked.insert(marked.end(), {level.price * (1 - 1e-9), level.price * (1 + 1e-9)});
    }
    const int intervals = std::holds_alternative<Formula>(plot.method) && problem.isLognormal() ? 120 : 48;
    const Range span = spanOf(plot.input, problem);
    plot.span = {span.least, span.most};
    plot.x = gridOver(span, windowOf(request.from, request.to, plot.input.field.range, span), intervals, marked);

    if (const Contract held = withAssetsHeld(request); againstSpot && !request.greek && isPathIndependent(held)) {
        plot.payoff.resize(plot.x.size());
        payoffOf(held, plot.x, plot.payoff);
    }
    const double expiry = nearestExpiry(request);
    plot.curves = {{std::isfinite(expiry) ? expiry : 0}};
    // A term sheet's dates cannot be brought nearer with the expiries of other legs.
    if (plot.input.field.name != "expiry" && expiry > 0 && std::isfinite(expiry) && !holdsSheet(request.contract))
        plot.curves.insert(plot.curves.end(), {{expiry / 2}, {expiry / 12}});

    // A local volatility stays put along a curve, as it does for the Greeks.
    Request base = request;
    if (followsSurface(base.model)) base.model = problem.model;
    const auto start = [=](std::size_t index) {
        Request point = withNearestExpiry(base, plot.curves[index / plot.x.size()].expiry);
        point = withInput(std::move(point), plot.input.path, plot.x[index % plot.x.size()]);
        // Auto's choice of settings may not suit every point.
        try {
            point.method =
                isAuto && whyNot(plot.method, point.problem()) ? draftOf(Auto{}, point.problem()) : plot.method;
        } catch (const Error&) {
            // A term that is a date can make its sheet unreadable.
            return finishedJob(Drafted{});
        }
        return JobPtr<Drafted>(std::make_unique<GapIfRefused>(startPoint(point, request.greek, plot.input.asset)));
    };
    const auto combine = [plot](std::span<const Drafted> points) -> std::optional<ValueCurves> {
        const std::size_t size = plot.x.size();
        if (points.size() < size) return std::nullopt;
        ValueCurves drawn = plot;
        drawn.curves.resize(points.size() / size);
        for (std::size_t curve = 0; curve < drawn.curves.size(); ++curve) {
            const std::span<const Drafted> own = points.subspan(curve * size, size);
            for (const Drafted& point : own) drawn.curves[curve].y.push_back(point.value);
            drawn.curves[curve].errors = errorsAlong(own);
        }
        const std::optional<double> today =
            points[std::find(plot.x.begin(), plot.x.end(), plot.input.value) - plot.x.begin()].value;
        if (today && !plot.payoff.empty()) drawn.breakEven = crossings(plot.x, plot.payoff, *today);
        return drawn;
    };
    return std::make_unique<SeriesJob<Drafted, ValueCurves>>(plot.curves.size() * plot.x.size(), start, combine);
}

}  // namespace optionscope
