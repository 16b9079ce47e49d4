#include "optionscope/methods/early_exercise/choice_regressors.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace optionscope {
namespace {

using payoff_language::Instruction;
using payoff_language::Operation;

constexpr std::size_t mostMixtures = 4;
constexpr std::array rankNames{"the lowest return", "the second lowest return", "the highest return",
                               "the second highest return"};

/// The instructions that leave one value on the stack.
struct Operand {
    std::size_t begin = 0;
    bool readsPrices = false;
    bool hasTest = false;
    /// Its largest part that joins one function of the prices to another, and holds no test.
    std::span<const Instruction> mixture{};
};

/// Of max(0.3 * S1 + 0.7 * S2 - 100, 0), this is 0.3 * S1 + 0.7 * S2.
std::span<const Instruction> mixtureIn(std::span<const Instruction> code) {
    std::vector<Operand> stack;
    for (std::size_t i = 0; i < code.size(); ++i) {
        const Operation operation = code[i].operation;
        Operand made{i, operation == Operation::price, operation >= Operation::less || isTest(operation)};
        int joined = 0;
        for (int left = operandsOf(operation); left > 0; --left, stack.pop_back()) {
            const Operand& part = stack.back();
            joined += part.readsPrices ? 1 : 0;
            made = {part.begin, made.readsPrices || part.readsPrices, made.hasTest || part.hasTest,
                    part.mixture.size() > made.mixture.size() ? part.mixture : made.mixture};
        }
        if (joined > 1 && !made.hasTest) made.mixture = code.subspan(made.begin, i + 1 - made.begin);
        stack.push_back(made);
    }
    return stack.empty() ? std::span<const Instruction>{} : stack.back().mixture;
}

}  // namespace

ChoiceRegressors::ChoiceRegressors(const Problem& leg) {
    const std::shared_ptr<const Agenda> agenda = agendaOf(leg.contract);
    for (const std::string& name : agenda->variables) all_.push_back({Source::variable, all_.size(), name});
    const std::size_t assets = leg.market.assetCount();
    const StateVariable state = stateOf(leg.model);
    for (std::size_t asset = 0; asset < assets; ++asset) {
        const std::string number = assets > 1 ? std::to_string(asset + 1) : "";
        spots_.push_back(leg.market.spot[asset]);
        all_.push_back({Source::price, asset, 'S' + number});
        if (state == StateVariable::variance) all_.push_back({Source::volatility, asset, "σ" + number});
        if (state == StateVariable::shortRate) all_.push_back({Source::rate, asset, 'r' + number});
    }
    if (assets == 1) return;
    for (const Block& block : agenda->blocks)
        forEachStatement(block.statements, [this](const Statement& statement) { addMixturesOf(statement); });
    for (std::size_t rank = 0; rank<rankNames.size(); rank += assets> 2 ? 1 : 2)
        all_.push_back({Source::rank, rank, rankNames.at(rank)});
    all_.push_back({Source::meanReturn, 0, "the mean return"});
}

void ChoiceRegressors::addMixturesOf(const Statement& statement) {
    const std::span<const Instruction> code = mixtureIn(statement.value.instructions);
    const auto repeats = [&](const payoff_language::Program& known) {
        return std::equal(code.begin(), code.end(), known.instructions.begin(), known.instructions.end(),
                          [](const Instruction& a, const Instruction& b) {
                              return a.operation == b.operation && a.number == b.number && a.index == b.index;
                          });
    };
    if (code.empty() || mixtures_.size() == mostMixtures || std::any_of(mixtures_.begin(), mixtures_.end(), repeats))
        return;
    all_.push_back({Source::mixture, mixtures_.size(), "line " + std::to_string(statement.line) + "'s mix of prices"});
    mixtures_.push_back({{code.begin(), code.end()}});
}

void ChoiceRegressors::findRanks(const MarketColumns& market) {
    ranks_.resize(rankNames.size());
    for (std::size_t rank = 0; rank < ranks_.size(); ++rank) ranks_[rank].fill(rank < 2 ? unbounded : 0);
    for (std::size_t asset = 0; asset < spots_.size(); ++asset) {
        const auto insert = [perSpot = 1 / spots_[asset]](const double* price, double* lowest, double* low,
                                                          double* highest, double* high) {
            const Lanes own = perSpot * lanes::load(price);
            lanes::store(low, lanes::min(lanes::load(low), lanes::max(lanes::load(lowest), own)));
            lanes::store(lowest, lanes::min(lanes::load(lowest), own));
            lanes::store(high, lanes::max(lanes::load(high), lanes::min(lanes::load(highest), own)));
            lanes::store(highest, lanes::max(lanes::load(highest), own));
        };
        forEachVector(blockSize, insert, market.price(asset).data(), ranks_[0].data(), ranks_[1].data(),
                      ranks_[2].data(), ranks_[3].data());
    }
}

void ChoiceRegressors::fill(std::span<const std::size_t> wanted, const MarketColumns& market,
                            std::span<const Column> variables, double time, std::vector<Column>& columns) {
    const auto load = [&](const Instruction& instruction, Column& scratch) -> const Column& {
        if (instruction.operation == Operation::price) return market.price(instruction.index);
        if (instruction.operation == Operation::variable) return variables[instruction.index];
        scratch.fill(time);
        return scratch;
    };
    if (columns.size() < wanted.size()) columns.resize(wanted.size());
    bool hasRanks = false;
    for (std::size_t i = 0; i < wanted.size(); ++i) {
        const std::size_t index = all_[wanted[i]].index;
        Column& own = columns[i];
        const Column* values = &own;
        switch (all_[wanted[i]].source) {
            case Source::variable: values = &variables[index]; break;
            case Source::price: values = &market.price(index); break;
            case Source::rate: values = &market.state(index); break;
            case Source::mixture: values = &evaluator_.run(mixtures_[index], load); break;
            case Source::volatility:
                compute(
                    own, [](Lanes variance) { return lanes::sqrt(lanes::positivePart(variance)); },
                    market.state(index));
                break;
            case Source::rank:
                if (!std::exchange(hasRanks, true)) findRanks(market);
                values = &ranks_[index];
                break;
            case Source::meanReturn:
                own.fill(0);
                for (std::size_t asset = 0; asset < spots_.size(); ++asset)
                    addScaled(own, 1 / (spots_[asset] * static_cast<double>(spots_.size())), market.price(asset));
        }
        compute(
            own, [](Lanes value) { return lanes::where(lanes::abs(value) < 1e100, value); }, *values);
    }
}

}  // namespace optionscope
