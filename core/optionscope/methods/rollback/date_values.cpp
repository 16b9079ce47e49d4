#include "optionscope/methods/rollback/date_values.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace optionscope {

DateValues::DateValues(std::shared_ptr<const Agenda> agenda)
    : variables(agenda->variables.size()), runner_(std::move(agenda)), changed_(variables.size()) {
    for (Column& column : changed_) pointers_.push_back(&column);
}

const DateValues::Found& DateValues::find(std::size_t date, std::size_t count, const Later& later) {
    const std::vector<bool> areHolders = runner_.agenda().choicesOn(date);
    const unsigned combinations = 1U << areHolders.size();
    found_.resize(std::max<std::size_t>(found_.size(), combinations));
    for (unsigned taken = 0; taken < combinations; ++taken) {
        Found& found = found_[taken];
        for (std::size_t i = 0; i < variables.size(); ++i)
            std::copy_n(variables[i].begin(), count, changed_[i].begin());
        std::fill(std::fill_n(alive_.begin(), count, 1), alive_.begin() + (count + 7) / 8 * 8, 0);
        std::fill_n(found.branches.begin(), count, taken);
        std::fill_n(found.choices.begin(), count, taken);
        const auto choose = [taken, count](std::size_t choice, Column& takes) {
            if ((taken >> choice & 1) == 0) std::fill_n(takes.begin(), count, 0);
        };
        const Column* paid =
            runner_.run(date, {.price = [this](std::size_t /*asset*/) -> const Column& { return prices; },
                               .variables = pointers_,
                               .alive = alive_,
                               .count = count,
                               .choose = choose,
                               .branchesTaken = &found.branches});
        for (std::size_t i = 0; i < count; ++i) found.values[i] = paid != nullptr ? (*paid)[i] : 0;
        later(alive_, changed_, found.values);
    }
    for (std::size_t choice = areHolders.size(); choice-- > 0;) {
        const double sign = areHolders[choice] ? 1 : -1;
        for (unsigned earlier = 0; earlier < 1U << choice; ++earlier) {
            Found& kept = found_[earlier];
            const Found& other = found_[earlier | 1U << choice];
            for (std::size_t i = 0; i < count; ++i) {
                // A gain that is only rounding would flicker from node to node.
                if (sign * (other.values[i] - kept.values[i]) <= 1e-13 * std::abs(kept.values[i])) continue;
                kept.values[i] = other.values[i];
                kept.branches[i] = other.branches[i];
                kept.choices[i] = other.choices[i];
            }
        }
    }
    return found_.front();
}

}  // namespace optionscope
