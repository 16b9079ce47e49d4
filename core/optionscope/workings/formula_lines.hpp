#pragma once

#include <array>
#include <string>
#include <vector>

#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/workings/workings.hpp"

// The lines that closed forms share. A line's arithmetic gives the symbols and then, after an equals sign, the numbers.

namespace optionscope {

/// A number within a formula, in brackets if it is negative.
std::string operand(double value);

struct Symbol {
    std::string name;
    double value = 0;
};

// `time` is the symbol for the market's time.
WorkingLine discountLine(const FlatMarket& flat, std::string name = "D", const std::string& time = "T");
WorkingLine forwardLine(const FlatMarket& flat, std::string name = "F", const std::string& time = "T");
WorkingLine spreadLine(const FlatMarket& flat, std::string name = "s", const std::string& time = "T");

/// D and F, which every formula starts from.
std::vector<WorkingLine> marketLines(const Problem& problem);
/// A sentence to add if the rate, yield or volatility varies with time, and otherwise nothing.
std::string meansNote(const Problem& problem);

/// What Black's formula is applied to. `mark` sets its d₁ and d₂ apart from those of another use.
struct BlackInputs {
    Right right = Right::call;
    Symbol discount;
    Symbol forward;
    Symbol strike;
    Symbol logDeviation;
    std::string mark{};

    /// With the symbols D, F and s.
    static BlackInputs of(const FlatMarket& flat, Right right, Symbol strike);
};

/// Adds d₁, d₂ and the normal distribution function of each, and returns those last two.
std::array<Symbol, 2> addChanceLines(std::vector<WorkingLine>& lines, const BlackInputs& inputs);
/// The same, and then the option's value, which the caller has from the formula itself.
void addBlackLines(std::vector<WorkingLine>& lines, const BlackInputs& inputs, const Symbol& value);

// By contract, under Black-Scholes. `price` is the formula's.
Workings termsOf(const Barrier& barrier, const Problem& problem, double price);
Workings termsOf(const Touch& touch, const Problem& problem, double price);
Workings termsOf(const Chooser& chooser, const Problem& problem, double price);
Workings termsOf(const ForwardStart& option, const Problem& problem, double price);
Workings termsOf(const Compound& compound, const Problem& problem, double price);
Workings termsOf(const Lookback& lookback, const Problem& problem, double price);
Workings termsOf(const Asian& asian, const Problem& problem, double price);

}  // namespace optionscope
