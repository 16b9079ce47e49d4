#include "optionscope/analysis/solve.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/analysis/search_grid.hpp"
#include "optionscope/analysis/solve_wording.hpp"
#include "optionscope/analysis/target_search.hpp"
#include "optionscope/pricing/dispatch.hpp"
#include "optionscope/pricing/held_method.hpp"
#include "optionscope/pricing/price.hpp"
#include "optionscope/pricing/slopes.hpp"

namespace optionscope {
namespace {

// For a method that states no error, as shares of the notional. The error is the one that auto aims for.
constexpr double assumedRounding = 1e-13;
constexpr double assumedError = 1e-6;
/// A stated error below this share of the notional is all rounding.
constexpr double mostRounding = 1e-11;
/// Differences leave a Greek this much more rounding than the price has, beside its usual size.
constexpr double roundingOfGreek = 1e3;
/// A Greek's error, as a share of it, where the price is not exact.
constexpr double assumedErrorOfGreek = 1e-4;
/// A draft that misses the target by less than this share of it may be wrong to.
constexpr double doubtOfDraft = 0.1;

/// What stays the same from one run of the script to the next.
struct Question {
    Request base;
    SolveWording wording;
    std::size_t asset = 0;
    SearchGrid grid;
    Method draft;
    double notional = 0;
    /// The size of the Greek for each unit of price.
    double greekScale = 1;

    [[nodiscard]] bool isAuto() const { return std::holds_alternative<Auto>(base.method); }
    [[nodiscard]] Request at(double x) const { return withInput(base, wording.input.path, x); }
};

double greekScaleOf(Greek greek, const Problem& problem, std::size_t asset) {
    const double move = problem.market.spot[asset] * relativeScaleOf(problem, asset);
    if (greek == Greek::delta) return 1 / move;
    if (greek == Greek::gamma) return roundingOfGreek / (move * move);
    return isFurther(greek) ? roundingOfGreek : 10;
}

/// The request at x with its draft: the one that is held or, where that refuses, one that suits x. Empty if none does.
std::optional<Request> draftRequestAt(const Question& question, double x) {
    Request request = question.at(x);
    if (!isValid(request)) return std::nullopt;
    const Problem problem = request.problem();
    if (!question.isAuto() && whyNot(request.method, problem)) return std::nullopt;
    if (!whyNot(question.draft, problem)) {
        request.method = question.draft;
    } else if (question.isAuto()) {
        if (whyNot(request.method, problem)) return std::nullopt;
        request.method = draftOf(request.method, problem);
    }
    return request;
}

bool hasWarning(const Result& result, WarningCode code) {
    return std::find(result.warningCodes.begin(), result.warningCodes.end(), code) != result.warningCodes.end();
}

/// The stated error of a formula or a Fourier inversion is rounding, however large.
bool statesRounding(const Result& result) {
    const bool isAnalytic =
        std::holds_alternative<Formula>(result.method) || std::holds_alternative<Fourier>(result.method);
    return isAnalytic && result.errorEstimate && !result.methodForGreeks;
}

/// One run of the script.
class Solver {
public:
    Solver(const Question& question, Script& script)
        : question_(question),
          wording_(question.wording),
          script_(script),
          survey_({[this](double x) { return readDraft(x); },
                   [this](double x) { return script_.test([&] { return draftRequestAt(question_, x).has_value(); }); },
                   question.grid.unit},
                  wording_.target, TargetSearch::Goal::error) {}

    Solutions solve() {
        script_.beginPhase(0.3, 1.5 * static_cast<double>(question_.grid.points.size()));
        start_ = &priceDraft(wording_.input.value);
        // A draft may be too coarse to give a Greek at all.
        if (start_->result && !readingOf(*start_->result, wording_.input.value)) {
            usesDraft_ = false;
            start_ = &priceDraft(wording_.input.value);
        }
        survey_.survey(question_.grid.points);
        std::vector<Meeting> meetings = survey_.meetings();
        if (meetings.empty() && !question_.grid.farPoints.empty()) {
            survey_.survey(question_.grid.farPoints);
            meetings = survey_.meetings();
        }
        const std::optional<Range> domain = survey_.domain();
        if (!domain) throw refusalOfQuantity();
        domain_ = *domain;

        followAll(meetings);
        if (found_.values.empty()) reconsider();
        for (const double edge : survey_.openEdges()) warn(wording_.aboutOpenEdge(edge));
        if (found_.values.empty()) throw refusalOfTarget();
        found_.searched = {domain_.least, domain_.most};
        return found_;
    }

private:
    /// The method's own error in the quantity.
    [[nodiscard]] std::optional<double> statedError(const Result& result) const {
        if (!wording_.greek) return result.errorEstimate ? result.errorEstimate : result.standardError;
        const std::optional<Greeks>& errors =
            result.greekErrorEstimates ? result.greekErrorEstimates : result.greekStandardErrors;
        return errors ? errors->of(*wording_.greek, question_.asset) : std::nullopt;
    }

    [[nodiscard]] std::optional<Evaluation> readingOf(const Result& result, double x) const {
        const double size = question_.notional + std::abs(result.price);
        const double stated = result.errorEstimate.value_or(unbounded);
        const bool isExact = stated <= mostRounding * size || statesRounding(result);
        const double rounding = isExact ? stated : assumedRounding * size;
        if (!wording_.greek) {
            const double error = statedError(result).value_or(assumedError * size);
            return Evaluation{result.price, rounding, std::max(error, rounding)};
        }
        const std::optional<double> value = result.greeks.value_or(Greeks{}).of(*wording_.greek, question_.asset);
        if (!value) return std::nullopt;
        // Differences take smaller steps where the spot or the volatility is smaller, and so round more.
        const double scale =
            script_.compute([&] { return greekScaleOf(*wording_.greek, question_.at(x).problem(), question_.asset); });
        const double own = 1e-13 * std::abs(*value) + rounding * scale;
        const double assumed =
            isExact ? 1e-7 * std::abs(*value) + roundingOfGreek * own : assumedErrorOfGreek * std::abs(*value);
        return Evaluation{*value, own, std::max(statedError(result).value_or(assumed), own)};
    }

    const Priced& priceDraft(double x) {
        return script_.price([&] {
            const std::optional<Request> draft = usesDraft_ ? draftRequestAt(question_, x) : question_.at(x);
            if (!draft) throw Error(ErrorCode::invalid, "input", "This value cannot be priced.");
            return startPricing(*draft);
        });
    }

    /// Empty too where the method has broken down, and could cross the target by mistake.
    std::optional<Evaluation> readDraft(double x) {
        const Priced& priced = x == wording_.input.value ? *start_ : priceDraft(x);
        if (!priced.result) return std::nullopt;
        for (const WarningCode code : {WarningCode::heavyTail, WarningCode::forwardMissed}) {
            if (hasWarning(*priced.result, code) && !(start_->result && hasWarning(*start_->result, code)))
                return std::nullopt;
        }
        const std::optional<Evaluation> reading = readingOf(*priced.result, x);
        if (!reading) return reading;
        isRough_ |= reading->error > 1e-5 * (std::abs(reading->value) + question_.notional * question_.greekScale) ||
                    !priced.result->errorEstimate;
        // Far out, a value may be the small difference of huge terms, whose rounding hides which side it is on.
        const bool isSwamped = reading->rounding > 1e-9 * question_.notional * question_.greekScale &&
                               reading->rounding > 1e-3 * (std::abs(reading->value) + std::abs(wording_.target));
        return isSwamped ? std::nullopt : reading;
    }

    /// By the request's own method. For auto, that settles one.
    const Priced& priceInFull(double x) {
        return script_.price([&] { return startPricing(question_.at(x)); });
    }

    /// Follows a meeting with the method held as it is at `guess.x`, where it gave `first`.
    std::optional<Meeting> followHeld(const Meeting& guess, Range window, const Result& first) {
        const HeldMethod held(script_, question_.base, first,
                              wording_.greek ? HeldMethod::Use::greeks : HeldMethod::Use::price);
        const auto read = [&](double x) -> std::optional<Evaluation> {
            if (x == guess.x) return readingOf(first, x);
            const Priced& priced = script_.price([&] { return held.start(question_.at(x)); });
            return priced.result ? readingOf(*priced.result, x) : std::nullopt;
        };
        const TargetSearch::Goal goal =
            question_.isAuto() && !held.isExact() ? TargetSearch::Goal::error : TargetSearch::Goal::rounding;
        return TargetSearch({read, {}, question_.grid.unit}, wording_.target, goal).follow(guess, window);
    }

    void followOne(Meeting meeting, Range window) {
        const Contact drafted = meeting.kind;
        const Range draftedSpan = meeting.span;
        const Priced* full = &priceInFull(meeting.x);
        // Auto may choose other settings at the solution than at the guess. If they disagree, it starts again there.
        for (int round = 0; full->result; ++round) {
            const std::optional<Meeting> followed = followHeld(meeting, window, *full->result);
            if (!followed) return;
            const bool hasMoved = followed->x != meeting.x;
            meeting = *followed;
            if (meeting.kind == Contact::jump || meeting.kind == Contact::flat) return warn(wording_.about(meeting));
            if (!hasMoved || !question_.isAuto()) break;
            full = &priceInFull(meeting.x);
            const std::optional<Evaluation> check = full->result ? readingOf(*full->result, meeting.x) : std::nullopt;
            if (!check || std::abs(check->value - wording_.target) <= check->error) break;
            if (round == 0) continue;
            warn(wording_.aboutMiss(meeting.x, check->value));
            break;
        }
        // Far out, a price may have an error larger than the contract itself, and then meets any target.
        if (!full->result || full->result->errorEstimate > question_.notional + std::abs(full->result->price)) return;
        if (drafted == Contact::touch || drafted == Contact::noise) meeting = {drafted, meeting.x, draftedSpan};
        accept(meeting, *full->result);
    }

    void accept(const Meeting& meeting, const Result& result) {
        if (!found_.values.empty() && meeting.x <= found_.values.back()) return;
        const std::optional<double> error = statedError(result);
        found_.values.push_back(meeting.x);
        found_.errors.push_back(error && meeting.slope != 0 ? std::optional(*error / std::abs(meeting.slope))
                                                            : std::nullopt);
        if (meeting.kind != Contact::crossing) warn(wording_.about(meeting));
        for (const Warning& warning : warningsOf(result)) {
            // A large solution is no slip in units, though a large given value may be.
            const bool isAboutSolution =
                warning.code == WarningCode::unusualSize && std::abs(meeting.x) > wording_.input.field.unlikely;
            if (!isAboutSolution) warn(warning);
        }
    }

    void followAll(const std::vector<Meeting>& meetings) {
        script_.beginPhase(1, 4 * static_cast<double>(meetings.size()) + 1);
        for (std::size_t i = 0; i < meetings.size(); ++i) {
            const Meeting& meeting = meetings[i];
            if (meeting.kind == Contact::flat) {
                warn(wording_.about(meeting));
                continue;
            }
            const double from = i > 0 ? (meetings[i - 1].span.most + meeting.span.least) / 2 : domain_.least;
            const double to =
                i + 1 < meetings.size() ? (meeting.span.most + meetings[i + 1].span.least) / 2 : domain_.most;
            followOne(meeting, {from, to});
        }
    }

    /// With no solution, finds the range that can be reached. If the draft came near, the method itself has the last
    /// word.
    void reconsider() {
        if (!found_.warnings.empty()) return;
        const std::array ends{survey_.extreme(-1), survey_.extreme(1)};
        const auto valueAt = [&](std::size_t end) {
            const Evaluation reading = ends[end].reading.value();
            return std::abs(reading.value) <=
                           std::max(reading.rounding, 1e-12 * question_.notional * question_.greekScale)
                       ? 0
                       : reading.value;
        };
        reach_ = {valueAt(0), valueAt(1)};
        const bool isBelow = wording_.target - reach_.least < reach_.most - wording_.target;
        const TargetSearch::Point& nearest = ends[isBelow ? 0 : 1];
        const Evaluation drafted = nearest.reading.value();
        if (std::abs(drafted.value - wording_.target) > doubtOfDraft * std::abs(wording_.target) + 4 * drafted.error)
            return;
        const Priced& full = priceInFull(nearest.x);
        const std::optional<Evaluation> reading = full.result ? readingOf(*full.result, nearest.x) : std::nullopt;
        if (!reading) return;
        (isBelow ? reach_.least : reach_.most) = reading->value;
        if ((reading->value > wording_.target) == isBelow) return;
        // Near there, the method is the draft plus their difference.
        survey_.aimAt(wording_.target - (reading->value - drafted.value));
        followAll(survey_.meetings());
    }

    void warn(const Warning& warning) { addWarning(found_, warning.code, warning.sentence); }

    [[nodiscard]] Error refusalOfQuantity() const {
        std::string message = wording_.subject() + " is not given by this method for this request.";
        for (const Warning& warning : warningsOf(start_->value())) {
            if (warning.code == WarningCode::greeksLeftOut) message += ' ' + warning.sentence;
        }
        return {ErrorCode::unsupported, "of", message};
    }

    [[nodiscard]] Error refusalOfTarget() const {
        std::string message = reach_.least > -unbounded ? wording_.outOfReach(reach_, isRough_) : "";
        for (const std::string& sentence : found_.warnings) message += (message.empty() ? "" : " ") + sentence;
        return {ErrorCode::invalid, "target", message};
    }

    const Question& question_;
    const SolveWording& wording_;
    Script& script_;
    TargetSearch survey_;
    const Priced* start_ = nullptr;  ///< the draft at the input's given value
    bool usesDraft_ = true;
    bool isRough_ = false;  ///< whether any draft was far from exact
    Range domain_;
    Range reach_;  ///< of the quantity, once it is known
    Solutions found_;
};

}  // namespace

void SolveRequest::check(const Checker& checker) const {
    Request::check(checker);
    if (static_cast<std::size_t>(asset.value_or(0)) < market.assetCount()) return;
    checker.at("asset").refuse("Assets are counted from 0, and there are " + std::to_string(market.assetCount()) + '.');
}

JobPtr<Solutions> startSolving(const SolveRequest& request) {
    validate(request);
    const Input input = inputAt(request, request.input);
    const Problem problem = request.problem();
    if (Refusal refusal = whyNot(request.method, problem)) throw Error(*refusal);

    const std::optional<Greek> greek = request.greek();
    const std::size_t asset = request.asset ? *request.asset : input.asset;
    Question question{.base = {request.market, request.model, request.contract, request.method, greek.has_value(),
                               greek && isFurther(*greek)},
                      .wording = {input, greek, request.target},
                      .asset = asset,
                      .grid = searchGridOf(request, input),
                      .draft = draftOf(request.method, problem),
                      .notional = notionalOf(request),
                      .greekScale = greek ? greekScaleOf(*greek, problem, asset) : 1};
    return scriptedJob<Solutions>(
        [question = std::move(question)](Script& script) { return Solver(question, script).solve(); });
}

}  // namespace optionscope
