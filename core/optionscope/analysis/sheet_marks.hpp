#pragma once

#include <optional>
#include <string>
#include <vector>

#include "optionscope/contracts/agenda/agenda.hpp"
#include "optionscope/schema/answer.hpp"

namespace optionscope {

struct SheetEvent {
    std::size_t at = 0;
    std::optional<double> paid{};
    std::vector<std::string> flags{};
    bool holderChooses = false;
    bool issuerChooses = false;
    bool stops = false;

    static constexpr AnswerKind answer{"SheetEvent",
                                       "What a term sheet does on one path, by one of a picture's times."};

    static void members(const auto& self, auto&& member) {
        member(self.at, {"at", "Among the times."});
        member(self.paid, {"paid", "Since the time before, unless that nets to 0."});
        member(self.flags, {"flags", "The variables, of those that are only ever 0 or 1, that first become 1."});
        member(self.holderChooses, {"holderChooses", "Whether a `holder may` is taken."});
        member(self.issuerChooses, {"issuerChooses"});
        member(self.stops, {"stops"});
    }
};

struct SheetPath {
    std::vector<SheetEvent> events{};
    std::vector<std::optional<double>> values{};

    static constexpr AnswerKind answer{"SheetPath"};

    static void members(const auto& self, auto&& member) {
        member(self.events, {"events"});
        member(self.values, {"values", "The chosen variable at each time, if a statement has run since the last."});
    }
};

struct SheetMarks {
    std::vector<SheetPath> paths{};
    std::vector<std::string> variables{};
    std::optional<std::string> variable{};
    std::vector<Level> levels{};

    static constexpr AnswerKind answer{"SheetMarks", "What a term sheet does along each of a picture's paths."};

    static void members(const auto& self, auto&& member) {
        member(self.paths, {"paths"});
        member(self.variables, {"variables", "The names of all the sheet's."});
        member(self.variable, {"variable", "The one to draw in place of a price, if any."});
        member(self.levels,
               {"levels", "The numbers that the sheet sets that variable, or the asset's price, against."});
    }
};

/// Watches a term sheet's statements on one block of paths, and keeps the events of some of them.
class SheetMarker {
public:
    /// If `variable` is left out, it is the first that joins several assets' prices and has levels, as a worst-of's
    /// does. A name that is no variable's, such as an empty one, chooses the asset's price.
    SheetMarker(const Agenda& agenda, std::size_t assetCount, std::size_t asset,
                const std::optional<std::string>& variable, std::vector<std::size_t> lanes);

    void watch(const Statement& statement, const Column& reached, const Column& values);
    /// Puts down all that was seen since the last call to the picture's next time.
    void close();
    [[nodiscard]] SheetMarks result() const;

private:
    struct Followed {
        SheetEvent pending{};
        bool hasRun = false;
        double value = 0;          ///< of the chosen variable
        std::vector<bool> wasOne;  ///< by variable
    };

    void note(Followed& path, const Statement& statement, double value) const;

    SheetMarks marks_;
    std::vector<std::size_t> lanes_;
    std::vector<Followed> followed_;
    std::optional<std::size_t> chosen_;
    std::vector<bool> isFlag_;  ///< by variable, as far as the whole block has shown
    std::size_t time_ = 0;
};

}  // namespace optionscope
