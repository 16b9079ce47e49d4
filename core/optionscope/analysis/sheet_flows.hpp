#pragma once

#include <optional>
#include <string>
#include <vector>

#include "optionscope/analysis/path_sample.hpp"
#include "optionscope/schema/answer.hpp"

// What a term sheet pays and when it ends, over many simulated paths.

namespace optionscope {

struct SampleMean {
    double mean = 0;
    double standardError = 0;

    static constexpr AnswerKind answer{"SampleMean"};

    static void members(const auto& self, auto&& member) {
        member(self.mean, {"mean"});
        member(self.standardError, {"standardError"});
    }
};

struct DatedFlow {
    double from = 0;
    double to = 0;
    std::size_t dates = 0;
    SampleMean payment{};
    SampleMean presentValue{};
    SampleMean ending{};
    SampleMean running{};

    static constexpr AnswerKind answer{"DatedFlow", "One of a term sheet's dates, or a run of them."};

    static void members(const auto& self, auto&& member) {
        member(self.from, {"from", "The first of its dates, in years."});
        member(self.to, {"to", "The last."});
        member(self.dates, {"dates", "How many they are."});
        member(self.payment, {"payment", "Net, to the holder. A path that has ended counts as paying 0."});
        member(self.presentValue, {"presentValue"});
        member(self.ending, {"ending", "The chance that the contract ends there."});
        member(self.running, {"running", "The chance that it goes on afterwards."});
    }
};

struct ExpectedFlows {
    std::vector<DatedFlow> flows{};
    std::optional<double> period{};
    SampleMean payment{};
    SampleMean presentValue{};
    SampleMean life{};
    SampleMean endingEarly{};
    std::size_t paths = 0;
    bool mayStop = false;
    bool fitsChoices = false;

    static constexpr AnswerKind answer{"ExpectedFlows", "A term sheet's cash flows, under risk-neutral probabilities."};

    static void members(const auto& self, auto&& member) {
        member(self.flows, {"flows", "For the dates on which it may pay or stop, and for its last."});
        member(self.period, {"period", "If dates are grouped: the years that each group spans. The last is alone."});
        member(self.payment, {"payment", "Over all dates."});
        member(self.presentValue, {"presentValue", "Over all dates, which estimates the price."});
        member(self.life, {"life", "The years until it ends."});
        member(self.endingEarly, {"endingEarly", "The chance that it stops before its last date."});
        member(self.paths, {"paths"});
        member(self.mayStop, {"mayStop", "Whether it has a `stop` before its last date."});
        member(self.fitsChoices, {"fitsChoices", "Whether it has choices, which follow a fitted rule."});
    }
};

JobPtr<ExpectedFlows> startExpectedFlows(const Request& request);

/// For each path: all that a term sheet pays, interest aside. With a `drift`, the paths have that expected return, and
/// the choices are still those that are best for the price.
JobPtr<std::vector<double>> sampleTotalsPaid(const Problem& leg, const MonteCarlo& sampling,
                                             std::optional<double> drift);

}  // namespace optionscope
