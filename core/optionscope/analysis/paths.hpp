#pragma once

#include <optional>
#include <string>
#include <vector>

#include "optionscope/analysis/path_sample.hpp"
#include "optionscope/analysis/sheet_marks.hpp"
#include "optionscope/schema/answer.hpp"

namespace optionscope {

struct SamplePath {
    std::vector<double> prices{};
    std::optional<double> statistic{};
    double presentValue = 0;
    std::optional<std::size_t> touchedAt{};
    std::optional<std::size_t> exercisedAt{};
    std::vector<std::size_t> jumpsAt{};
    std::vector<double> withoutJumps{};
    std::vector<double> states{};

    static constexpr AnswerKind answer{"SamplePath"};

    static void members(const auto& self, auto&& member) {
        member(self.prices, {"prices", "At each of the picture's times."});
        member(self.statistic, {"statistic", "The average or other statistic that the contract settled on."});
        member(self.presentValue, {"presentValue", "Of what it pays."});
        member(self.touchedAt, {"touchedAt", "The first of the times by which it has touched a barrier."});
        member(self.exercisedAt, {"exercisedAt", "The same, for the holder's act."});
        member(self.jumpsAt, {"jumpsAt", "The times by which it has jumped since the one before."});
        member(self.withoutJumps,
               {"withoutJumps", "The prices from the same normals, in a model with its jumps taken out."});
        member(self.states, {"states", "The volatility or the short rate, where that is random."});
    }
};

struct QuantileLine {
    double probability = 0;
    std::vector<double> prices{};

    static constexpr AnswerKind answer{"QuantileLine"};

    static void members(const auto& self, auto&& member) {
        member(self.probability, {"probability"});
        member(self.prices, {"prices"});
    }
};

struct PathPicture {
    std::vector<double> times{};
    std::vector<SamplePath> paths{};
    std::vector<QuantileLine> fan{};
    std::vector<double> dates{};
    std::vector<Level> levels{};
    std::string statisticName{};
    std::string stateName{};
    bool followsRule = false;
    std::string act{};
    bool goesOnAfterAct = false;
    bool choosesExactly = false;
    bool watchesAlways = false;
    std::string notedName{};
    std::optional<std::size_t> notedAt{};
    std::optional<SheetMarks> sheet{};

    static constexpr AnswerKind answer{"PathPicture", "A few risk-neutral paths over the quantiles of all of them."};

    static void members(const auto& self, auto&& member) {
        member(self.times, {"times"});
        member(self.paths, {"paths"});
        member(self.fan, {"fan"});
        member(self.dates, {"dates", "The contract's own, if few enough to mark."});
        member(self.levels, {"levels"});
        member(self.statisticName, {"statisticName"});
        member(self.stateName, {"stateName"});
        member(self.followsRule, {"followsRule", "Otherwise every path is held to expiry."});
        member(self.act, {"act", "What the holder may do before expiry, such as `exercises`; empty if nothing."});
        member(self.goesOnAfterAct, {"goesOnAfterAct", "Otherwise the act ends the contract."});
        member(self.choosesExactly, {"choosesExactly", "On one date, by the model's own values."});
        member(self.watchesAlways, {"watchesAlways", "Whether a barrier may be touched between the times."});
        member(self.notedName, {"notedName", "Of a price that the contract notes on one date."});
        member(self.notedAt, {"notedAt", "That date, among the times."});
        member(self.sheet, {"sheet"});
    }
};

struct PathsRequest : AssetRequest {
    std::optional<std::string> variable{};

    static void fields(auto& self, auto&& field) {
        AssetRequest::fields(self, field);
        field(self.variable, {.name = "variable", .label = "Variable", .help = "Which of a term sheet's to follow."});
    }
};

/// How a picture's few paths are drawn. They are all in the first block.
struct DrawnPaths {
    MonteCarlo sampling;
    std::shared_ptr<const Timeline> timeline;
    std::vector<std::size_t> lanes{};

    static DrawnPaths of(const Request& request, const Problem& problem);
    [[nodiscard]] PathStyle style() const { return {.isLiteral = true, .scheme = sampling.pathStyle().scheme}; }
};

JobPtr<PathPicture> startPaths(const PathsRequest& request);

}  // namespace optionscope
