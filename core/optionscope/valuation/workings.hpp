#pragma once

#include <string>
#include <vector>

namespace optionscope {

/// One step of a calculation: "d₂", "d₁ − s = 0.35 − 0.2", 0.15.
struct WorkingLine {
    std::string name;
    std::string arithmetic;
    double value = 0;
};

struct WorkingTable {
    std::string caption;
    std::vector<std::string> headings;
    std::vector<std::vector<double>> rows{};
};

/// A calculation, laid out so that a reader can repeat it.
struct Workings {
    std::string summary;
    std::vector<WorkingLine> lines{};
    std::vector<WorkingTable> tables{};
};

}  // namespace optionscope
