#pragma once

#include <cstdint>
#include <vector>

#include "optionscope/pricing/request.hpp"
#include "optionscope/schema/answer.hpp"

namespace optionscope {

struct UniformsRequest : Request {
    int dimension = 1;

    static void fields(auto& self, auto&& field) {
        Request::fields(self, field);
        field(self.dimension, {.name = "dimension",
                               .label = "Dimension",
                               .help = "The first of the two, counted from 1.",
                               .range = {.least = 1},
                               .limit = 1000});
    }
};

struct UniformScatter {
    std::vector<double> x{};
    std::vector<double> y{};
    Sampling sampling = Sampling::pseudo;
    std::size_t dimensions = 0;
    std::size_t pricedDimensions = 0;
    std::uint64_t points = 0;
    std::uint64_t replicates = 0;

    static constexpr AnswerKind answer{
        "UniformScatter",
        "Two neighbouring coordinates of up to 256 of the points that the request's simulation prices, with any "
        "antithetic twins and before any importance sampling. They are the first ones or, when stratified, from evenly "
        "spaced slices."};

    static void members(const auto& self, auto&& member) {
        member(self.x, {"x"});
        member(self.y, {"y"});
        member(self.sampling, {"sampling"});
        member(self.dimensions, {"dimensions", "Of the request's simulation; at least those shown."});
        member(self.pricedDimensions, {"pricedDimensions",
                                       "Where this is less than `dimensions`, the points are those of a simulation "
                                       "with enough steps to have the two."});
        member(static_cast<double>(self.points), {"points", "In the whole simulation, antithetic twins included."});
        member(static_cast<double>(self.replicates), {"replicates", "The separate sets that they form."});
    }
};

UniformScatter uniformScatter(const UniformsRequest& request);

}  // namespace optionscope
