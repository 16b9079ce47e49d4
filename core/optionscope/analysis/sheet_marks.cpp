#include "optionscope/analysis/sheet_marks.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/analysis/sheet_levels.hpp"

namespace optionscope {
namespace {

bool isEventful(const SheetEvent& event) {
    return event.paid || !event.flags.empty() || event.holderChooses || event.issuerChooses || event.stops;
}

}  // namespace

SheetMarker::SheetMarker(const Agenda& agenda, std::size_t assetCount, std::size_t asset,
                         const std::optional<std::string>& variable, std::vector<std::size_t> lanes)
    : marks_{std::vector<SheetPath>(lanes.size()), agenda.variables},
      lanes_(std::move(lanes)),
      followed_(lanes_.size(), {.wasOne = std::vector<bool>(marks_.variables.size())}),
      isFlag_(marks_.variables.size(), true) {
    const SheetLevels levels = SheetLevels::of(agenda, assetCount);
    for (std::size_t i = marks_.variables.size(); i-- > 0;) {
        if (variable ? marks_.variables[i] == *variable : levels.joinsAssets[i] && !levels.ofVariables[i].empty())
            chosen_ = i;
    }
    if (chosen_) marks_.variable = marks_.variables[*chosen_];
    marks_.levels = chosen_ ? levels.ofVariables[*chosen_] : levels.ofAssets[asset];
}

void SheetMarker::watch(const Statement& statement, const Column& reached, const Column& values) {
    for (std::size_t lane = 0; statement.type == Statement::Type::set && lane < blockSize; ++lane) {
        if (reached[lane] != 0 && values[lane] != 0 && values[lane] != 1) isFlag_[statement.variable] = false;
    }
    for (std::size_t i = 0; i < lanes_.size(); ++i) {
        if (reached[lanes_[i]] != 0) note(followed_[i], statement, values[lanes_[i]]);
    }
}

void SheetMarker::note(Followed& path, const Statement& statement, double value) const {
    SheetEvent& event = path.pending;
    path.hasRun = true;
    switch (statement.type) {
        case Statement::Type::set:
            if (statement.variable == chosen_) path.value = value;
            if (value != 1 || path.wasOne[statement.variable]) break;
            path.wasOne[statement.variable] = true;
            event.flags.push_back(marks_.variables[statement.variable]);
            break;
        case Statement::Type::pay: event.paid = event.paid.value_or(0) + value; break;
        case Statement::Type::stop: event.stops = true; break;
        case Statement::Type::holdersChoice: event.holderChooses |= value != 0; break;
        case Statement::Type::issuersChoice: event.issuerChooses |= value != 0; break;
        case Statement::Type::condition: break;
    }
}

void SheetMarker::close() {
    for (std::size_t i = 0; i < followed_.size(); ++i) {
        Followed& path = followed_[i];
        SheetEvent event = std::exchange(path.pending, {});
        event.at = time_;
        if (event.paid == 0.0) event.paid.reset();
        if (isEventful(event)) marks_.paths[i].events.push_back(std::move(event));
        const bool hasValue = std::exchange(path.hasRun, false) && std::isfinite(path.value);
        if (chosen_) marks_.paths[i].values.push_back(hasValue ? std::optional(path.value) : std::nullopt);
    }
    ++time_;
}

SheetMarks SheetMarker::result() const {
    SheetMarks marks = marks_;
    const auto ranges = [&](const std::string& name) {
        return !isFlag_[std::find(marks.variables.begin(), marks.variables.end(), name) - marks.variables.begin()];
    };
    for (SheetPath& path : marks.paths) {
        for (SheetEvent& event : path.events) std::erase_if(event.flags, ranges);
        std::erase_if(path.events, [](const SheetEvent& event) { return !isEventful(event); });
    }
    return marks;
}

}  // namespace optionscope
