#include "optionscope/contracts/custom.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/contracts/payoff_language/parser.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

using payoff_language::Instruction;
using payoff_language::Operation;
using payoff_language::Program;

constexpr std::array statisticOperations{std::pair{Operation::average, PathStatistic::average},
                                         std::pair{Operation::geometricAverage, PathStatistic::geometricAverage},
                                         std::pair{Operation::maximum, PathStatistic::maximum},
                                         std::pair{Operation::minimum, PathStatistic::minimum}};

void refuseNonNumbers(std::span<const double> amounts, std::span<const double> prices, std::size_t assetCount) {
    constexpr const char* field = "contract.payoff";
    constexpr double largest = 1e100;  // its square must stay finite
    for (std::size_t i = 0; i < prices.size(); ++i) {
        if (std::abs(amounts[i]) <= largest) continue;
        const std::string where = std::string(" where ") + (assetCount > 1 ? "S1" : "S") + " = " + toText(prices[i], 6);
        if (std::isfinite(amounts[i]))
            throw Error(ErrorCode::limit, field, "Payoff is beyond " + toText(largest) + where + '.');
        throw Error(ErrorCode::invalid, field,
                    "Payoff is not a finite number" + where +
                        ". Look for a division by zero, or the log or root of a negative number.");
    }
}

/// `loads` has the operation that reads each of the contract's variables.
Payout payoutOfProgram(Program program, std::vector<Operation> loads) {
    return [program = std::move(program), loads = std::move(loads), evaluator = payoff_language::Evaluator()](
               const Observed& seen, std::span<double> amounts) mutable {
        const std::size_t size = seen.prices[0].size();
        for (std::size_t first = 0; first < size; first += blockSize) {
            const std::size_t count = std::min(blockSize, size - first);
            const Column& values = evaluator.run(
                program,
                [&](const Instruction& instruction, Column& out) -> const Column& {
                    if (instruction.operation == Operation::time) {
                        out.fill(seen.time);
                        return out;
                    }
                    const auto variable = std::find(loads.begin(), loads.end(), instruction.operation) - loads.begin();
                    const std::span<const double> source = instruction.operation == Operation::price
                                                               ? seen.prices[instruction.index]
                                                               : seen.variables[variable];
                    std::fill(std::copy_n(&source[first], count, out.begin()), out.end(), source[first]);
                    return out;
                },
                count);
            std::copy_n(values.begin(), count, &amounts[first]);
        }
        refuseNonNumbers(amounts, seen.prices[0], seen.prices.size());
    };
}

}  // namespace

void Custom::check(const Checker& checker) const {
    try {
        payoff_language::parsePayoff(payoff, checker.assetCount());
    } catch (const Error& error) {
        throw error.within(checker.at("payoff").path());
    }
    observations.checkAgainst(expiry, checker.at("observations"));
}

Description Custom::describe() const {
    // Validation has passed the payoff, whatever the number of assets was.
    const Program program = payoff_language::parsePayoff(payoff, std::nullopt);
    std::vector<Operation> loads;
    std::vector<Variable> variables;
    for (const auto& [operation, statistic] : statisticOperations) {
        if (!program.uses(operation)) continue;
        loads.push_back(operation);
        variables.push_back(Variable::following(statistic, observations));
    }
    Description description = Description::paying({.payout = payoutOfProgram(program, std::move(loads)),
                                                   .jumps = program.mayJump(),
                                                   .variesWithTime = program.uses(Operation::time),
                                                   .mayGrowFast = true},
                                                  expiry, ExerciseRights::of(*this));
    description.variables = std::move(variables);
    return description;
}

}  // namespace optionscope
