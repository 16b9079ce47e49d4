#pragma once

#include <functional>
#include <string>
#include <vector>

#include "optionscope/contracts/agenda/agenda.hpp"
#include "optionscope/valuation/problem.hpp"

namespace optionscope {

/// The market on one date, along a block of paths.
struct MarketColumns {
    std::function<const Column&(std::size_t asset)> price;
    /// Only if the model has a state.
    std::function<const Column&(std::size_t asset)> state;
};

/// All that the gain from an agenda's choice may be regressed on: its variables, which come first, the prices and the
/// model's state. Among several assets there are also the sheet's own mixtures of prices, and the returns by rank.
class ChoiceRegressors {
public:
    explicit ChoiceRegressors(const Problem& leg);

    [[nodiscard]] std::size_t count() const { return all_.size(); }
    [[nodiscard]] const std::string& nameOf(std::size_t which) const { return all_[which].name; }

    /// Fills a column for each of those wanted. A value that is not a number, or is vast, becomes 0.
    void fill(std::span<const std::size_t> wanted, const MarketColumns& market, std::span<const Column> variables,
              double time, std::vector<Column>& columns);

private:
    enum class Source { variable, price, volatility, rate, mixture, rank, meanReturn };
    struct Regressor {
        Source source = Source::variable;
        std::size_t index = 0;
        std::string name{};
    };

    void addMixturesOf(const Statement& statement);
    void findRanks(const MarketColumns& market);

    std::vector<Regressor> all_;
    std::vector<payoff_language::Program> mixtures_;
    std::vector<double> spots_;
    std::vector<Column> ranks_;  ///< the lowest two returns and the highest two, from the outside in
    payoff_language::Evaluator evaluator_;
};

}  // namespace optionscope
