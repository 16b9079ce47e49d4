#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "optionscope/schema/field.hpp"

namespace optionscope {

/// One value of a function that is computed, and not known exactly.
struct Evaluation {
    double value = 0;
    double rounding = 0;  ///< values that are this near are the same
    double error = 0;     ///< its likely distance from the truth, which is at least the rounding
};

/// A function that is costly, and may have gaps, jumps and flat stretches.
struct CostlyFunction {
    /// Empty where it has no value.
    std::function<std::optional<Evaluation>(double x)> read;
    /// A cheap test that fails at most of the places where it has none.
    std::function<bool(double x)> admits;
    /// Near zero, distances in x are judged against this.
    double unit = 1;
};

enum class Contact {
    crossing,
    touch,  ///< It reaches the target and turns back.
    noise,  ///< It crosses several times, and stays within its own error of the target.
    jump,
    flat,
};

/// A place at which the function meets its target, or passes it.
struct Meeting {
    Contact kind = Contact::crossing;
    double x = 0;
    Range span{};    ///< of x, for noise, a jump or a flat stretch
    Range values{};  ///< at the two ends of the span
    double slope = 0;
};

/// Finds everywhere that a function meets a target. It keeps every value that it reads, and reads none twice.
class TargetSearch {
public:
    struct Point {
        double x = 0;
        std::optional<Evaluation> reading{};
    };
    /// A search goes on to the function's rounding, or stops well within its error.
    enum class Goal { rounding, error };

    TargetSearch(CostlyFunction function, double target, Goal goal);

    /// Reads the grid, finds the edges of the function's domain, and looks closer wherever the target may be within
    /// reach. Two crossings between neighbours of the grid are found by the turn that they make.
    void survey(std::span<const double> grid);
    /// In increasing order, over all that has been read.
    std::vector<Meeting> meetings();
    /// The one meeting near that of a similar function, in few readings. Empty if it is not within the window.
    std::optional<Meeting> follow(const Meeting& guess, Range window);

    void aimAt(double target) { target_ = target; }
    /// After a survey: where the function is highest, if `side` is 1, or lowest, if it is −1.
    Point extreme(double side);
    /// The least and the greatest x that have a value. Empty if none has.
    [[nodiscard]] std::optional<Range> domain() const;
    /// The edges beyond which the function is admitted but has no value, and at which it was nearing the target.
    [[nodiscard]] std::vector<double> openEdges() const { return openEdges_; }

private:
    /// A point with a value.
    struct Known {
        double x = 0;
        Evaluation reading{};
    };

    std::optional<Evaluation> read(double x);
    /// The longest runs of neighbours that have values.
    [[nodiscard]] std::vector<std::vector<Known>> runs() const;
    [[nodiscard]] double gap(const Evaluation& reading) const { return reading.value - target_; }
    /// 1 above the target, −1 below, and 0 on it.
    [[nodiscard]] int sideOf(const Evaluation& reading) const;
    [[nodiscard]] bool isNearEnough(const Evaluation& reading) const;
    [[nodiscard]] double scaleAt(double x) const;

    void findEdge(Known inside, double outside);
    void splitNearTarget();
    void followTurns();
    /// Moves towards the peak of side × value, from the middle of three points, until it cannot reach `level`.
    void climb(Known left, Known middle, Known right, double side, std::optional<double> level);
    void narrow(Known left, Known right);
    void measureStretch(Known end, Known beyond);
    [[nodiscard]] std::vector<Meeting> classify() const;
    [[nodiscard]] double slopeNear(const std::vector<Known>& run, std::size_t place) const;

    CostlyFunction function_;
    double target_;
    Goal goal_;
    std::vector<Point> points_;  ///< in increasing order
    std::vector<double> openEdges_;
};

}  // namespace optionscope
