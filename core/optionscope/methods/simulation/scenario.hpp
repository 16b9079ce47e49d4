#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "optionscope/valuation/problem.hpp"

namespace optionscope {

/// How a picture's paths differ from a price's.
struct Realism {
    /// Each path then touches a barrier or does not.
    bool drawsTouches = false;
    /// The assets' expected return, in place of the interest rate.
    std::optional<double> drift{};
};

/// One problem's model and contract, carried along a block of paths.
class Scenario {
public:
    Scenario(const Problem& problem, const Timeline& timeline, const Realism& realism = {});

    [[nodiscard]] const PathBlock& paths() const { return paths_; }
    [[nodiscard]] const PathStepper& stepper() const { return *stepper_; }
    [[nodiscard]] const PathPayoff& payoff(std::size_t leg = 0) const { return *legs_[leg].payoff; }
    /// Of all the legs, after the last step.
    [[nodiscard]] Column presentValue() const;

    void restart(const RandomStream& noise);
    void step(std::size_t index, std::span<const Column> normals);

private:
    void observe(std::size_t date);

    struct HeldLeg {
        double quantity;
        std::unique_ptr<PathPayoff> payoff;
        std::string path;
    };
    PathBlock paths_;
    std::unique_ptr<PathStepper> stepper_;
    std::vector<HeldLeg> legs_;
};

}  // namespace optionscope
