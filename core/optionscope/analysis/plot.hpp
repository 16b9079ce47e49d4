#pragma once

#include <array>
#include <string>
#include <vector>

#include "optionscope/schema/field.hpp"

namespace optionscope {

/// What a mark stands for, which sets its colour.
enum class Role { main, second, contrast, quiet, ink };

constexpr auto choices(Role /*unused*/) {
    return std::array{Kind{"accent"}, Kind{"accent-medium"}, Kind{"contrast"}, Kind{"neutral"}, Kind{"ink"}};
}

struct Series {
    enum class Style { line, dashed, marked, dots };

    std::string name;
    Role role = Role::main;
    Style style = Style::line;
    std::vector<double> x{};
    std::vector<double> y{};

    void add(double atX, double atY) {
        x.push_back(atX);
        y.push_back(atY);
    }
};

constexpr auto choices(Series::Style /*unused*/) {
    return std::array{Kind{"line"}, Kind{"dashed"}, Kind{"marked"}, Kind{"dots"}};
}

/// An area made of rectangles: left, right, bottom and top.
struct Region {
    std::string name;
    Role role = Role::main;
    std::vector<std::vector<double>> boxes{};
};

/// A labelled line across a chart.
struct Marker {
    std::string label;
    double at = 0;
    bool isUpright = false;
};

/// A chart, as numbers and words. The page sets its scales.
struct Plot {
    std::string caption;
    std::string xLabel;
    std::string yLabel;
    std::vector<Series> series{};
    std::vector<Region> regions{};
    std::vector<Marker> markers{};
    bool logX = false;
    bool logY = false;
};

}  // namespace optionscope
