#pragma once

#include <string>
#include <vector>

#include "optionscope/methods/simulation/block_runner.hpp"
#include "optionscope/workings/workings.hpp"

namespace optionscope {

/// A table's row, with the heading of each cell.
struct HeadedRow {
    std::vector<std::string> headings{};
    std::vector<double> cells{};

    void add(std::string heading, double cell) {
        headings.push_back(std::move(heading));
        cells.push_back(cell);
    }
    void appendTo(WorkingTable& table) const {
        table.headings = headings;
        table.rows.push_back(cells);
    }
};

/// Of assets or random factors: more columns than this would not be read.
inline constexpr std::size_t mostFactorsShown = 4;

/// "Price" for the only one, and "Price 2" among several.
std::string headingOf(const std::string& name, std::size_t index, std::size_t count);

/// One path of a simulation, a row for each date: its draws, its prices and its hedge.
class SimulatedPath {
public:
    /// The path runs in this lane of its block. The runner, the method and the problem must outlive it.
    SimulatedPath(const BlockRunner& runner, const MonteCarlo& method, const Problem& problem, std::size_t lane)
        : runner_(&runner), method_(&method), problem_(&problem), lane_(lane) {}

    /// On every date of that block's run.
    void observe(std::size_t date);
    /// `name` begins the caption. `explained` adds what the columns mean.
    [[nodiscard]] WorkingTable table(const std::string& name, bool explained) const;

private:
    void addDraws(HeadedRow& row, std::size_t date) const;
    void addHedge(HeadedRow& row, std::size_t date);
    [[nodiscard]] bool hasPlainForward() const;

    const BlockRunner* runner_;
    const MonteCarlo* method_;
    const Problem* problem_;
    std::size_t lane_;
    WorkingTable table_;
    // On the date before.
    double price_ = 0;
    double delta_ = 0;
    double surprises_ = 0;  ///< each times the delta held through it, summed
};

}  // namespace optionscope
