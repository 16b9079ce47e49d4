#include "optionscope/contracts/custom.hpp"

#include <cmath>
#include <optional>

#include "optionscope/contracts/payoff_language/program.hpp"
#include "optionscope/contracts/running.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

using payoff_language::Instruction;
using payoff_language::Operation;
using payoff_language::Program;

/// For a payoff that validation has passed, whatever the number of assets was.
Program programOf(const Custom& custom) { return Program::compile(custom.payoff, std::nullopt); }

bool averages(const Program& program) {
    return program.uses(Operation::average) || program.uses(Operation::geometricAverage);
}

constexpr std::array statisticOperations{Operation::average, Operation::geometricAverage, Operation::maximum,
                                         Operation::minimum};

void refuseNonNumbers(std::span<const double> amounts, std::span<const double> prices, std::size_t assetCount,
                      const char* field) {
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

class CustomPayoff final : public PathPayoff {
public:
    CustomPayoff(const Custom& custom, const Timeline& timeline)
        : program_(programOf(custom)), expiry_(custom.expiry), expiryDate_(timeline.expiryDateOf(custom.expiry)) {
        if (program_.uses(Operation::average)) average_.emplace(false, custom.observations, expiry_, timeline);
        if (program_.uses(Operation::geometricAverage))
            geometric_.emplace(true, custom.observations, expiry_, timeline);
        if (program_.uses(Operation::maximum)) maximum_.emplace(1, custom.observations, expiry_, timeline);
        if (program_.uses(Operation::minimum)) minimum_.emplace(-1, custom.observations, expiry_, timeline);
    }

    void observe(std::size_t date, const PathBlock& paths) override {
        if (average_) average_->observe(date, paths);
        if (geometric_) geometric_->observe(date, paths);
        if (maximum_) maximum_->observe(date, paths, 0);
        if (minimum_) minimum_->observe(date, paths, unbounded);
        if (date != expiryDate_) return;
        value_ = program_.run([&](const Instruction& instruction, Column& out) { load(instruction, paths, out); });
        refuseNonNumbers(value_, paths.price(), paths.assetCount(), "payoff");
        paths.discountToToday(value_);
    }

    [[nodiscard]] const Column& presentValue() const override { return value_; }

private:
    void load(const Instruction& instruction, const PathBlock& paths, Column& out) const {
        switch (instruction.operation) {
            case Operation::price: return copy(out, paths.price(instruction.asset));
            case Operation::average: return average_->finish(out, paths.spot());
            case Operation::geometricAverage: return geometric_->finish(out, paths.spot());
            case Operation::maximum: return maximum_->finish(out, paths.spot());
            case Operation::minimum: return minimum_->finish(out, paths.spot());
            default: return out.fill(expiry_);
        }
    }

    std::optional<RunningAverage> average_;
    std::optional<RunningAverage> geometric_;
    std::optional<RunningExtreme> maximum_;
    std::optional<RunningExtreme> minimum_;
    Column value_{};
    Program program_;
    double expiry_;
    std::size_t expiryDate_;
};

}  // namespace

void Custom::check(const Checker& checker) const {
    try {
        Program::compile(payoff, checker.assetCount());
    } catch (const Error& error) {
        throw error.within(checker.at("payoff").path());
    }
    observations.checkAgainst(expiry, checker.at("observations"));
}

bool Custom::usesAnAverage() const { return averages(programOf(*this)); }

bool Custom::usesTime() const { return programOf(*this).uses(Operation::time); }

std::vector<PathStatistic> Custom::statistics() const {
    const Program program = programOf(*this);
    std::vector<PathStatistic> used;
    for (std::size_t i = 0; i < statisticCount; ++i) {
        if (program.uses(statisticOperations.at(i))) used.push_back(static_cast<PathStatistic>(i));
    }
    return used;
}

Payout Custom::payout() const {
    return [program = programOf(*this)](const Observed& seen, std::span<double> amounts) mutable {
        const std::size_t size = seen.prices[0].size();
        for (std::size_t first = 0; first < size; first += blockSize) {
            const std::size_t count = std::min(blockSize, size - first);
            const Column& values = program.run([&](const Instruction& instruction, Column& out) {
                if (instruction.operation == Operation::time) return out.fill(seen.time);
                const auto statistic =
                    std::find(statisticOperations.begin(), statisticOperations.end(), instruction.operation) -
                    statisticOperations.begin();
                const std::span<const double> source = instruction.operation == Operation::price
                                                           ? seen.prices[instruction.asset]
                                                           : seen.statistics.at(statistic);
                std::fill(std::copy_n(&source[first], count, out.begin()), out.end(), source[first]);
            });
            std::copy_n(values.begin(), count, &amounts[first]);
        }
        refuseNonNumbers(amounts, seen.prices[0], seen.prices.size(), "contract.payoff");
    };
}

Dates Custom::dates() const {
    const Program program = programOf(*this);
    const bool usesMaximum = program.uses(Operation::maximum);
    const bool usesMinimum = program.uses(Operation::minimum);
    if (!averages(program) && !usesMaximum && !usesMinimum) return {expiry};
    if (!usesMaximum && !usesMinimum) return Dates::of(observations, expiry, observations.continuous());
    // Within a step the two extremes are drawn apart, which is right only while steps are short.
    return Dates::watching(observations, expiry,
                           observations.continuous() && (averages(program) || (usesMaximum && usesMinimum)));
}

bool Custom::jumps() const { return programOf(*this).mayJump(); }

std::unique_ptr<PathPayoff> Custom::pathPayoff(const PathSetting& setting) const {
    return std::make_unique<CustomPayoff>(*this, setting.timeline);
}

}  // namespace optionscope
