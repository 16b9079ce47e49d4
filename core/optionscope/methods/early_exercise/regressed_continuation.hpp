#pragma once

#include <optional>

#include "optionscope/methods/early_exercise/candidates.hpp"
#include "optionscope/schema/field.hpp"

namespace optionscope {

enum class Basis { powersAndPayoff, powers, laguerre };

constexpr auto choices(Basis /*unused*/) {
    return std::array{
        Kind{"powers-and-payoff", "Powers and the payoff",
             "Products of the state's variables, and what exercise pays."},
        Kind{"powers", "Powers", "Products of the state's variables."},
        Kind{"laguerre", "Weighted Laguerre",
             "A constant, and polynomials damped by exp(−x/2), with x the first variable over its mean."}};
}

struct RegressionTerms {
    Basis basis = Basis::powersAndPayoff;
    int degree = 3;
};

/// The continuation value, as a regression on the state finds it (Longstaff and Schwartz 2001).
///
/// The products go up to `degree` in the first three variables, up to 2 in the first six, and 1 in the rest.
class RegressedContinuation final : public ContinuationValue {
public:
    using Workspace = std::shared_ptr<std::vector<Column>>;
    RegressedContinuation(Basis basis, int degree, const Candidates& candidates, std::span<const double> later,
                          Workspace workspace);
    /// Its continuation values share one workspace.
    static ContinuationFitter fitter(Basis basis, int degree);

    void evaluate(const ExerciseState& state, Column& continuations) const override;
    /// The same for one path.
    [[nodiscard]] double valueAt(std::span<const double> variables, double amount) const;

    /// For a polynomial in one variable, its coefficients from the constant on; otherwise none.
    [[nodiscard]] std::vector<double> polynomial() const;
    static std::size_t termCount(std::size_t variables, int degree) { return productsOf(variables, degree).size() + 1; }

private:
    /// An earlier product, times a variable. The first stands for the constant.
    struct Product {
        std::size_t earlier = 0;
        std::size_t variable = 0;
        int degree = 0;
    };
    static std::vector<Product> productsOf(std::size_t variables, int degree);

    [[nodiscard]] bool isPolynomial() const {
        return means_.size() == 1 && basis_ != Basis::laguerre && coefficients_.back() == 0;
    }
    /// Of the logarithm of Laguerre's weight.
    [[nodiscard]] double weightSlope() const;
    /// The products, and then the payoff or, under Laguerre's weight, a constant.
    void fillTerms(const ExerciseState& state, std::span<Column> terms) const;

    Basis basis_;
    std::vector<Product> products_;
    // Each variable is put in standard units first, which keeps high powers apart.
    std::vector<double> means_;
    std::vector<double> perDeviation_;
    std::vector<double> coefficients_;
    Workspace workspace_;
};

}  // namespace optionscope
