#pragma once

#include <array>
#include <string>
#include <vector>

#include "optionscope/schema/answer.hpp"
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

    static constexpr AnswerKind answer{"Series"};

    static void members(const auto& self, auto&& member) {
        member(self.name, {"name"});
        member(self.role, {"role"});
        member(self.style, {"style"});
        member(self.x, {"x"});
        member(self.y, {.name = "y", .mayBeNaN = true});
    }

    void add(double atX, double atY) {
        x.push_back(atX);
        y.push_back(atY);
    }
};

constexpr auto choices(Series::Style /*unused*/) {
    return std::array{Kind{"line"}, Kind{"dashed"}, Kind{"marked"}, Kind{"dots"}};
}

struct Region {
    std::string name;
    Role role = Role::main;
    std::vector<std::vector<double>> boxes{};  ///< Each is left, right, bottom and top.

    static constexpr AnswerKind answer{"Region", "An area made of rectangles."};

    static void members(const auto& self, auto&& member) {
        member(self.name, {"name"});
        member(self.role, {"role"});
        member(self.boxes,
               {.name = "boxes", .typeScript = "[left: number, right: number, bottom: number, top: number][]"});
    }
};

struct Marker {
    std::string label;
    double at = 0;
    bool isUpright = false;

    static constexpr AnswerKind answer{"Marker", "A labelled line across a chart."};

    static void members(const auto& self, auto&& member) {
        member(self.label, {"label"});
        member(self.at, {"at"});
        member(self.isUpright, {"isUpright"});
    }
};

struct Plot {
    std::string caption;
    std::string xLabel;
    std::string yLabel;
    std::vector<Series> series{};
    std::vector<Region> regions{};
    std::vector<Marker> markers{};
    bool logX = false;
    bool logY = false;

    static constexpr AnswerKind answer{"Plot", "A chart, as numbers and words. The page sets its scales."};

    static void members(const auto& self, auto&& member) {
        member(self.caption, {"caption"});
        member(self.xLabel, {"xLabel"});
        member(self.yLabel, {"yLabel"});
        member(self.series, {"series"});
        member(self.regions, {"regions"});
        member(self.markers, {"markers"});
        member(self.logX, {"logX"});
        member(self.logY, {"logY"});
    }
};

}  // namespace optionscope
