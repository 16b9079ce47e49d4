#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "optionscope/valuation/problem.hpp"

namespace optionscope {

/// How paths are drawn. The first three are for pictures.
struct PathStyle {
    /// Each path touches a barrier or does not, and pays what the contract says.
    bool isLiteral = false;
    /// The assets' expected return, in place of the interest rate.
    std::optional<double> drift{};
    bool withoutJumps = false;
    VarianceScheme scheme = VarianceScheme::quadraticExponential;
    bool mixing = false;
};

/// A market whose assets' expected return is `drift`, at the same discount factors.
Market withDrift(Market market, std::optional<double> drift);

/// A contract held to expiry.
std::unique_ptr<PathPayoff> payoffFor(const SingleContract& contract, const Problem& problem, const Timeline& timeline,
                                      const PathStyle& style);

/// One problem's model and contract, carried along a block of paths.
class Scenario {
public:
    Scenario(const Problem& problem, const Timeline& timeline, const PathStyle& style = {});

    [[nodiscard]] const PathBlock& paths() const { return paths_; }
    /// The prices that the model moves, which are those of `paths` less any escrowed dividends.
    [[nodiscard]] const PathBlock& movedPaths() const { return moved_ ? *moved_ : paths_; }
    [[nodiscard]] const PathStepper& stepper() const { return *stepper_; }
    [[nodiscard]] const PathPayoff& payoff(std::size_t leg = 0) const { return *legs_[leg].payoff; }
    /// Those of the last step, while their owner keeps them.
    [[nodiscard]] std::span<const Column> normals() const { return normals_; }
    /// Of all the legs, after the last step.
    [[nodiscard]] Column presentValue() const;

    void restart(const RandomStream& noise);
    void step(std::size_t index, std::span<const Column> normals);

    /// Every path's past, for `branch`.
    void save(std::vector<Column>& past);
    /// Gives each path the past of the saved one that `parentOf` names. The next step may be any that follows that
    /// date.
    void branch(const std::vector<Column>& past, const std::function<std::size_t(std::size_t path)>& parentOf);

private:
    void observe(std::size_t date);
    Carried carried();

    struct HeldLeg {
        double quantity;
        std::unique_ptr<PathPayoff> payoff;
        std::string path;
    };
    struct StepEnd {
        double discount = 1;
        std::vector<Dividend> dividends{};
        std::vector<PathBlock::Escrow> escrows{};  ///< by asset
    };

    PathBlock paths_;
    std::unique_ptr<PathBlock> moved_;  ///< null without escrowed dividends
    std::vector<StepEnd> stepEnds_;
    std::span<const Column> normals_;
    std::unique_ptr<PathStepper> stepper_;
    std::vector<HeldLeg> legs_;
};

}  // namespace optionscope
