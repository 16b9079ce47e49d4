#pragma once

#include <functional>
#include <span>
#include <vector>

#include "optionscope/contracts/agenda/agenda_runner.hpp"

namespace optionscope {

/// The value just before one of an agenda's dates, on one asset, given the value just after it. Each combination of the
/// date's choices is run, and then they are made from the last to the first, so each knows what the later ones will do.
class DateValues {
public:
    /// Adds what follows to `values`, where `alive` is not 0. `variables` are as the date has left them.
    using Later = std::function<void(const Column& alive, std::span<const Column> variables, Column& values)>;

    explicit DateValues(std::shared_ptr<const Agenda> agenda);

    // The caller fills these for each state.
    Column prices{};
    std::vector<Column> variables;

    struct Found {
        Column values{};
        /// Two states with the same entry lie on one smooth piece of the value.
        Column branches{};
        /// Bit k says whether the date's choice k is taken.
        std::vector<unsigned> choices = std::vector<unsigned>(blockSize);
    };
    /// For the first `count` states. It is valid until the next call.
    const Found& find(std::size_t date, std::size_t count, const Later& later);

private:
    Column alive_{};
    AgendaRunner runner_;
    std::vector<Column> changed_;
    std::vector<Column*> pointers_;
    std::vector<Found> found_;  ///< by combination of choices
};

}  // namespace optionscope
