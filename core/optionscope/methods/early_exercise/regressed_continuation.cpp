#include "optionscope/methods/early_exercise/regressed_continuation.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/math/column_functions.hpp"
#include "optionscope/math/moments.hpp"
#include "optionscope/math/regression.hpp"

namespace optionscope {
namespace {

/// The first variable is widely spread once its standard deviation is this share of its mean.
constexpr double wideSpread = 0.25;

/// Scales each row of a regression whose variable is beyond `edge` by (edge / variable)².
void dampTail(std::span<Column> columns, const Column& variable, double edge) {
    const auto damp = [edge](Lanes term, Lanes x) {
        const Lanes share = edge / (edge + lanes::positivePart(lanes::abs(x) - edge));
        return term * share * share;
    };
    for (Column& column : columns) compute(column, damp, column, variable);
}

}  // namespace

std::vector<RegressedContinuation::Product> RegressedContinuation::productsOf(std::size_t variables, int degree) {
    std::vector<Product> all(1);
    for (std::size_t earlier = 0; earlier < all.size() && all[earlier].degree < degree; ++earlier) {
        const int next = all[earlier].degree + 1;
        const std::size_t end = std::min<std::size_t>(variables, next == 1 ? variables : next == 2 ? 6 : 3);
        for (std::size_t variable = all[earlier].variable; variable < end; ++variable)
            all.push_back({earlier, variable, next});
    }
    return all;
}

ContinuationFitter RegressedContinuation::fitter(Basis basis, int degree) {
    return [=, workspace = std::make_shared<std::vector<Column>>()](const Candidates& candidates,
                                                                    std::span<const double> later) {
        return std::make_shared<const RegressedContinuation>(basis, degree, candidates, later, workspace);
    };
}

RegressedContinuation::RegressedContinuation(Basis basis, int degree, const Candidates& candidates,
                                             std::span<const double> later, Workspace workspace)
    : basis_(basis),
      products_(productsOf(candidates.blocks.front().variables.size(), degree)),
      workspace_(std::move(workspace)) {
    const auto usedOf = [&](std::size_t block) { return std::min(blockSize, candidates.size() - block * blockSize); };
    for (std::size_t which = 0; which < candidates.blocks.front().variables.size(); ++which) {
        // One block gives the scale, unless the variable seldom leaves one value.
        Moments moments;
        for (std::size_t block = 0; block < candidates.blocks.size() && moments.squaredDeviations == 0; ++block)
            moments.merge(Moments::of({candidates.blocks[block].variables[which].data(), usedOf(block)}));
        const double deviation = std::sqrt(moments.variance());
        means_.push_back(moments.mean);
        perDeviation_.push_back(1 / std::max({deviation, 1e-6 * std::abs(moments.mean), 1e-30}));
    }
    BlockRegression regression(products_.size() + 1);
    // Regressions of several sizes may share the workspace.
    if (workspace_->size() < products_.size() + 2) workspace_->resize(products_.size() + 2);
    const std::span<Column> columns = std::span(*workspace_).first(products_.size() + 2);
    for (std::size_t block = 0; block < candidates.blocks.size(); ++block) {
        fillTerms(candidates.blocks[block], columns);
        std::copy_n(&later[block * blockSize], usedOf(block), columns.back().begin());
        for (std::size_t term = 0; usedOf(block) < blockSize && term < columns.size(); ++term)
            std::fill(columns[term].begin() + usedOf(block), columns[term].end(), 0);
        // A few very high prices would otherwise settle the polynomial, and spoil it where the choice is close.
        if (const double mean = std::abs(means_[0]), deviation = 1 / perDeviation_[0]; deviation > wideSpread * mean)
            dampTail(columns, candidates.blocks[block].variables[0], mean + deviation);
        regression.add(columns);
    }
    coefficients_ = regression.coefficients();
}

double RegressedContinuation::weightSlope() const { return -0.5 / std::max(std::abs(means_[0]), 1 / perDeviation_[0]); }

void RegressedContinuation::fillTerms(const ExerciseState& state, std::span<Column> terms) const {
    Column& last = terms[products_.size()];
    basis_ == Basis::powersAndPayoff ? copy(last, state.amounts) : last.fill(basis_ == Basis::laguerre ? 1 : 0);
    terms[0].fill(basis_ == Basis::laguerre ? 0 : 1);
    if (basis_ == Basis::laguerre) {
        compute(
            terms[0], [scale = weightSlope()](Lanes x) { return scale * lanes::abs(x); }, state.variables[0]);
        exponentials(terms[0], terms[0]);
    }
    for (std::size_t i = 1; i < products_.size(); ++i) {
        const std::size_t which = products_[i].variable;
        const auto times = [mean = means_[which], perUnit = perDeviation_[which]](Lanes earlier, Lanes x) {
            return earlier * ((x - mean) * perUnit);
        };
        compute(terms[i], times, terms[products_[i].earlier], state.variables[which]);
    }
}

void RegressedContinuation::evaluate(const ExerciseState& state, Column& continuations) const {
    std::vector<Column>& terms = *workspace_;
    if (isPolynomial() && products_.size() <= 5) {
        std::array<double, 5> c{};
        std::copy_n(coefficients_.begin(), products_.size(), c.begin());
        const auto quartic = [c, mean = means_[0], perUnit = perDeviation_[0]](Lanes x) {
            const Lanes z = (x - mean) * perUnit;
            return (c[0] + c[1] * z) + z * z * (c[2] + z * (c[3] + c[4] * z));
        };
        return compute(continuations, quartic, state.variables[0]);
    }
    fillTerms(state, terms);
    continuations.fill(0);
    for (std::size_t i = 0; i < coefficients_.size(); ++i) {
        if (coefficients_[i] != 0) addScaled(continuations, coefficients_[i], terms[i]);
    }
}

double RegressedContinuation::valueAt(std::span<const double> variables, double amount) const {
    const auto term = [&terms = *workspace_](std::size_t i) -> double& { return terms[i / blockSize][i % blockSize]; };
    const bool isWeighted = basis_ == Basis::laguerre;
    term(0) = isWeighted ? std::exp(weightSlope() * std::abs(variables[0])) : 1;
    double sum = coefficients_[0] * term(0) + coefficients_.back() * (isWeighted ? 1 : amount);
    for (std::size_t i = 1; i < products_.size(); ++i) {
        const std::size_t which = products_[i].variable;
        term(i) = term(products_[i].earlier) * ((variables[which] - means_[which]) * perDeviation_[which]);
        sum += coefficients_[i] * term(i);
    }
    return sum;
}

std::vector<double> RegressedContinuation::polynomial() const {
    if (!isPolynomial()) return {};
    std::vector<double> sum(products_.size());
    for (std::size_t power = sum.size(); power-- > 0;) {
        for (std::size_t i = sum.size(); i-- > 0;)
            sum[i] = ((i > 0 ? sum[i - 1] : 0) - means_[0] * sum[i]) * perDeviation_[0];
        sum[0] += coefficients_[power];
    }
    return sum;
}

}  // namespace optionscope
