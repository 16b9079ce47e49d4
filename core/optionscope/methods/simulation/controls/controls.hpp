#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "optionscope/methods/simulation/choices.hpp"
#include "optionscope/methods/simulation/controls/companions.hpp"
#include "optionscope/methods/simulation/controls/hedge_account.hpp"
#include "optionscope/valuation/refusal.hpp"

namespace optionscope {

Refusal whyNotControl(Control control, const Problem& problem);

/// Control variates: amounts with a mean of zero that move with the payoff. One kind may give several columns, such as
/// a European option for each asset or leg.
class Controls {
public:
    /// For a Greek, `problem` is a shifted copy of `unshifted`, under which the means are zero too.
    Controls(const std::vector<Control>& wanted, const Problem& problem, const Problem& unshifted,
             const Timeline& timeline);

    /// The kind of each column.
    [[nodiscard]] const std::vector<Control>& kinds() const { return kinds_; }
    /// One for each column that is not a hedge, in order.
    [[nodiscard]] const std::vector<Companion>& companions() const { return companions_; }
    [[nodiscard]] const std::optional<HedgeAccount>& hedge() const { return hedge_; }

    void observe(std::size_t date, const Scenario& scenario);
    void finish(std::span<Column> columns) const;

private:
    std::vector<Control> kinds_;
    std::vector<Companion> companions_;
    std::optional<HedgeAccount> hedge_;
};

}  // namespace optionscope
