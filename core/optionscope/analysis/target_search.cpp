#include "optionscope/analysis/target_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/math/quadrature.hpp"

namespace optionscope {
namespace {

// These widths are shares of the size of x.
/// A function that stays on its target for longer is flat. One that only touches it stays for the root of its rounding.
constexpr double flatWidth = 4e-3;
/// A change of side within this width, which comes no nearer as the width shrinks, is a jump.
constexpr double jumpWidth = 1e-7;
constexpr double edgeWidth = 1e-6;
/// A peak cannot be placed more closely than the root of the rounding error.
constexpr double peakWidth = 1e-8;

/// Short of the rounding, a value is near enough within this share of its error.
constexpr double shareOfError = 0.05;
/// A root finder that fails this many times running to halve its miss has met a jump, or the function's roughness.
constexpr int mostStalls = 3;
/// Where only a reading can tell whether there is a value, an edge is sought with this many.
constexpr int readingsForEdge = 3;
constexpr int splittingRounds = 2;
constexpr int mostClimbingSteps = 40;
constexpr int mostFollowingSteps = 8;
constexpr int halvingsForStretch = 12;
/// A peak is taken to rise at most this many times as far as it could if it were concave.
constexpr double peakMargin = 4;
constexpr double goldenSection = 0.381966;

bool areFarApart(double a, double b) { return a * b > 0 && std::max(a / b, b / a) > 4; }

/// Halfway: in the logarithm, if they are far apart.
double midway(double a, double b) { return areFarApart(a, b) ? std::copysign(std::sqrt(a * b), a) : (a + b) / 2; }

}  // namespace

TargetSearch::TargetSearch(CostlyFunction function, double target, Goal goal)
    : function_(std::move(function)), target_(target), goal_(goal) {}

std::optional<Evaluation> TargetSearch::read(double x) {
    auto place = std::partition_point(points_.begin(), points_.end(), [x](const Point& point) { return point.x < x; });
    if (place == points_.end() || place->x != x) place = points_.insert(place, {x, function_.read(x)});
    return place->reading;
}

std::vector<std::vector<TargetSearch::Known>> TargetSearch::runs() const {
    std::vector<std::vector<Known>> all;
    bool isWithin = false;
    for (const Point& point : points_) {
        if (point.reading && !isWithin) all.emplace_back();
        if (point.reading) all.back().push_back({point.x, *point.reading});
        isWithin = point.reading.has_value();
    }
    return all;
}

int TargetSearch::sideOf(const Evaluation& reading) const {
    return std::abs(gap(reading)) <= reading.rounding ? 0 : gap(reading) > 0 ? 1 : -1;
}

bool TargetSearch::isNearEnough(const Evaluation& reading) const {
    return sideOf(reading) == 0 || (goal_ == Goal::error && std::abs(gap(reading)) <= shareOfError * reading.error);
}

double TargetSearch::scaleAt(double x) const { return std::max(std::abs(x), function_.unit); }

std::optional<Range> TargetSearch::domain() const {
    const std::vector<std::vector<Known>> all = runs();
    return all.empty() ? std::nullopt : std::optional(Range{all.front().front().x, all.back().back().x});
}

void TargetSearch::survey(std::span<const double> grid) {
    for (const double x : grid) read(x);
    const std::vector<Point> first = points_;
    for (std::size_t i = 1; i < first.size(); ++i) {
        const Point& left = first[i - 1];
        const Point& right = first[i];
        if (left.reading && !right.reading) findEdge({left.x, *left.reading}, right.x);
        if (right.reading && !left.reading) findEdge({right.x, *right.reading}, left.x);
    }
    for (int round = 0; round < splittingRounds; ++round) splitNearTarget();
}

void TargetSearch::findEdge(Known inside, double outside) {
    Known edge = inside;
    if (!function_.admits(outside)) {
        double admitted = inside.x;
        while (std::abs(outside - admitted) > edgeWidth * scaleAt(admitted)) {
            const double middle = midway(admitted, outside);
            (function_.admits(middle) ? admitted : outside) = middle;
        }
        if (read(admitted)) return static_cast<void>(read(midway(inside.x, admitted)));
        outside = admitted;
    }
    Known before = inside;
    for (int count = 0; count < readingsForEdge; ++count) {
        const double middle = midway(edge.x, outside);
        const std::optional<Evaluation> reading = read(middle);
        if (reading) before = std::exchange(edge, {middle, *reading});
        if (!reading) outside = middle;
    }
    const double advance = std::abs(gap(before.reading)) - std::abs(gap(edge.reading));
    // At its last pace, it would reach the target within a few times its own size.
    if (sideOf(before.reading) == sideOf(edge.reading) &&
        4 * advance * scaleAt(edge.x) > std::abs(gap(edge.reading) * (edge.x - before.x)))
        openEdges_.push_back(edge.x);
}

void TargetSearch::splitNearTarget() {
    for (const std::vector<Known>& run : runs()) {
        for (std::size_t i = 1; i < run.size(); ++i) {
            const Evaluation& left = run[i - 1].reading;
            const Evaluation& right = run[i].reading;
            const double change = std::abs(left.value - right.value);
            if (change > left.rounding + right.rounding && std::min(std::abs(gap(left)), std::abs(gap(right))) < change)
                read(midway(run[i - 1].x, run[i].x));
        }
    }
}

void TargetSearch::followTurns() {
    for (const std::vector<Known>& run : runs()) {
        for (std::size_t i = 1; i + 1 < run.size(); ++i) {
            const int side = sideOf(run[i - 1].reading);
            if (side == 0 || sideOf(run[i + 1].reading) != side || sideOf(run[i].reading) == -side) continue;
            const auto distance = [&](std::size_t place) { return side * gap(run[place].reading); };
            if (distance(i) < distance(i - 1) && distance(i) <= distance(i + 1))
                climb(run[i - 1], run[i], run[i + 1], -side, target_);
        }
    }
}

void TargetSearch::climb(Known left, Known middle, Known right, double side, std::optional<double> level) {
    for (int count = 0; count < mostClimbingSteps; ++count) {
        const Evaluation& top = middle.reading;
        const double leftWidth = middle.x - left.x;
        const double rightWidth = right.x - middle.x;
        const double leftDrop = side * (top.value - left.reading.value);
        const double rightDrop = side * (top.value - right.reading.value);
        const double rise = std::max(leftDrop * rightWidth / leftWidth, rightDrop * leftWidth / rightWidth);
        const double needed = level ? side * (*level - top.value) : 1e-6 * std::abs(top.value);
        const double resolution = goal_ == Goal::error ? shareOfError * top.error : 0;
        if (needed < -top.rounding || peakMargin * rise < needed - top.rounding || rise <= resolution / 100 ||
            leftWidth + rightWidth < peakWidth * scaleAt(middle.x))
            return;

        // The vertex of the parabola through the three, unless that would leave one side long (Brent 1973, ch. 5).
        const double vertex = (leftDrop * rightWidth * rightWidth - rightDrop * leftWidth * leftWidth) /
                              (2 * (leftDrop * rightWidth + rightDrop * leftWidth));
        const bool isLopsided = std::max(leftWidth, rightWidth) > 8 * std::min(leftWidth, rightWidth);
        const double longSide = rightWidth > leftWidth ? rightWidth : -leftWidth;
        const double move = isLopsided ? std::copysign(std::sqrt(leftWidth * rightWidth), longSide)
                            : std::abs(vertex) > 1e-3 * std::abs(longSide) ? vertex
                                                                           : goldenSection * longSide;
        const std::optional<Evaluation> reading = read(middle.x + move);
        if (!reading) return;
        const Known next{middle.x + move, *reading};
        if (side * (reading->value - top.value) > 0) {
            (move > 0 ? left : right) = std::exchange(middle, next);
        } else {
            (move > 0 ? right : left) = next;
        }
    }
}

void TargetSearch::narrow(Known left, Known right) {
    const auto miss = [&] { return std::min(std::abs(gap(left.reading)), std::abs(gap(right.reading))); };
    const auto width = [&] { return (right.x - left.x) / scaleAt(left.x); };
    if (isNearEnough(left.reading) || isNearEnough(right.reading) || width() < jumpWidth / 1e3) return;
    int stalls = 0;
    // A gap of 0 ends the root finder.
    const auto gapAt = [&](double x) -> double {
        const std::optional<Evaluation> reading = read(x);
        if (!reading || isNearEnough(*reading)) return 0;
        stalls = std::abs(gap(*reading)) > miss() / 2 ? stalls + 1 : 0;
        (sideOf(*reading) == sideOf(left.reading) ? left : right) = {x, *reading};
        const bool isStuck = stalls >= mostStalls && (miss() <= shareOfError * reading->error || width() < jumpWidth);
        return isStuck ? 0 : gap(*reading);
    };
    while (areFarApart(left.x, right.x)) {
        if (gapAt(midway(left.x, right.x)) == 0) return;
    }
    rootBetween(gapAt, {left.x, right.x}, {gap(left.reading), gap(right.reading)}, 1e-15 * scaleAt(left.x));
}

void TargetSearch::measureStretch(Known end, Known beyond) {
    const double probe = std::copysign(1.5 * flatWidth * scaleAt(end.x), beyond.x - end.x);
    double next = end.x + probe;
    if (std::abs(probe) >= std::abs(beyond.x - end.x)) return;
    for (int count = 0; count <= halvingsForStretch; ++count) {
        const std::optional<Evaluation> reading = read(next);
        const bool isOn = reading && sideOf(*reading) == 0;
        if (!isOn && count == 0) return;
        (isOn ? end : beyond).x = next;
        next = midway(end.x, beyond.x);
    }
}

std::vector<Meeting> TargetSearch::meetings() {
    followTurns();
    const auto forNeighbours = [this](auto act) {
        for (const std::vector<Known>& run : runs()) {
            for (std::size_t i = 1; i < run.size(); ++i)
                act(run[i - 1], run[i], sideOf(run[i - 1].reading), sideOf(run[i].reading));
        }
    };
    const auto narrowCrossing = [this](const Known& left, const Known& right, int leftSide, int rightSide) {
        if (leftSide * rightSide < 0) narrow(left, right);
    };
    forNeighbours(narrowCrossing);
    forNeighbours([this](const Known& left, const Known& right, int leftSide, int rightSide) {
        if (leftSide == 0 && rightSide != 0) measureStretch(left, right);
        if (leftSide != 0 && rightSide == 0) measureStretch(right, left);
    });
    // Beside a point that lay on the target, that may have shown a second crossing.
    forNeighbours(narrowCrossing);
    return classify();
}

double TargetSearch::slopeNear(const std::vector<Known>& run, std::size_t place) const {
    const Known& here = run[place];
    const double clear = 10 * std::max(std::abs(gap(here.reading)), here.reading.error);
    const Known* other = nullptr;
    const auto rank = [&](const Known& each) {
        const double change = std::abs(each.reading.value - here.reading.value);
        // The nearest point that differs by more than the noise, or else the one that differs most.
        return change > clear ? std::pair(1, -std::abs(each.x - here.x)) : std::pair(0, change);
    };
    for (const Known& each : run) {
        if (each.x != here.x && (other == nullptr || rank(each) > rank(*other))) other = &each;
    }
    return other == nullptr ? 0 : (other->reading.value - here.reading.value) / (other->x - here.x);
}

std::vector<Meeting> TargetSearch::classify() const {
    std::vector<Meeting> all;
    for (const std::vector<Known>& run : runs()) {
        const auto side = [&](std::size_t place) { return place < run.size() ? sideOf(run[place].reading) : 0; };
        const auto miss = [&](std::size_t place) { return std::abs(gap(run[place].reading)); };
        // Whether the function has left its error behind since the last meeting.
        bool isClear = true;
        const auto add = [&](Contact kind, std::size_t first, std::size_t best, std::size_t last) {
            const Meeting meeting{kind,
                                  run[best].x,
                                  {run[first].x, run[last].x},
                                  {run[first].reading.value, run[last].reading.value},
                                  slopeNear(run, best)};
            if (std::exchange(isClear, false) || kind != Contact::crossing || all.back().kind == Contact::flat ||
                all.back().kind == Contact::jump)
                return all.push_back(meeting);
            all.back().kind = Contact::noise;
            all.back().span.most = meeting.span.most;
        };
        for (std::size_t i = 0; i < run.size(); ++i) {
            isClear |= miss(i) > run[i].reading.error;
            if (side(i) * side(i + 1) < 0) {
                const std::size_t best = miss(i) < miss(i + 1) ? i : i + 1;
                add(miss(best) <= run[best].reading.error ? Contact::crossing : Contact::jump, i, best, i + 1);
            }
            if (side(i) != 0) continue;
            const std::size_t first = i;
            while (i + 1 < run.size() && side(i + 1) == 0) ++i;
            const int before = first > 0 ? side(first - 1) : 0;
            const bool turns = before != 0 && before == side(i + 1);
            const auto depth = [&](std::size_t place) {
                return turns ? before * gap(run[place].reading) : miss(place);
            };
            std::size_t best = first;
            for (std::size_t place = first; place <= i; ++place) best = depth(place) < depth(best) ? place : best;
            const bool isFlat = run[i].x - run[first].x > flatWidth * scaleAt(run[best].x);
            add(isFlat ? Contact::flat : turns ? Contact::touch : Contact::crossing, first, best, i);
        }
    }
    return all;
}

std::optional<Meeting> TargetSearch::follow(const Meeting& guess, Range window) {
    double x = guess.x;
    double slope = guess.slope;
    if (guess.kind == Contact::jump) {
        read(guess.span.least);
        read(guess.span.most);
        if (const std::vector<Meeting> found = classify(); !found.empty()) return found.front();
    }
    std::optional<Known> last;
    for (int count = 0; count < mostFollowingSteps; ++count) {
        const std::optional<Evaluation> reading = read(x);
        if (!reading) break;
        const Known here{x, *reading};
        if (isNearEnough(*reading)) return Meeting{Contact::crossing, x, {x, x}, {}, slope};
        if (last && sideOf(last->reading) != sideOf(*reading)) {
            last->x < x ? narrow(*last, here) : narrow(here, *last);
            break;
        }
        if (last) {
            // The secant's slope, unless a step of the function hides it.
            const double secant = (reading->value - last->reading.value) / (x - last->x);
            slope = secant / slope > 0.25 ? secant : slope / 4;
        }
        last = here;
        if (slope == 0) break;
        x = std::clamp(x - gap(*reading) / slope, window.least, window.most);
        if (x == here.x) break;
    }
    if (const std::vector<Meeting> found = classify(); !found.empty()) {
        Meeting meeting = found.front();
        meeting.slope = slope;
        return meeting;
    }
    if (!last || std::abs(gap(last->reading)) > last->reading.error) return std::nullopt;
    return Meeting{Contact::crossing, last->x, {last->x, last->x}, {}, slope};
}

TargetSearch::Point TargetSearch::extreme(double side) {
    const auto highest = [&] {
        // A value that is mostly rounding error, as at the far ends of a range, must not pass for the extreme.
        const auto height = [side](const Point& point) {
            return point.reading ? side * point.reading->value - point.reading->rounding : -unbounded;
        };
        return std::max_element(points_.begin(), points_.end(),
                                [&](const Point& a, const Point& b) { return height(a) < height(b); });
    };
    const auto top = highest();
    if (top != points_.begin() && top + 1 != points_.end() && top[-1].reading && top[1].reading) {
        const auto known = [](const Point& point) { return Known{point.x, point.reading.value()}; };
        climb(known(top[-1]), known(*top), known(top[1]), side, std::nullopt);
    }
    return *highest();
}

}  // namespace optionscope
