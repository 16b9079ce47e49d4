#pragma once

#include <cstdint>
#include <vector>

#include "optionscope/pricing/request.hpp"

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

/// Two neighbouring coordinates of up to 256 of the points that the request's simulation prices, with any antithetic
/// twins and before any importance sampling. They are the first ones or, when stratified, from evenly spaced slices.
struct UniformScatter {
    std::vector<double> x{};
    std::vector<double> y{};
    Sampling sampling = Sampling::pseudo;
    std::size_t dimensions = 0;  ///< of the request's simulation; at least those shown
    /// Where this is less, the points are those of a simulation with enough steps to have the two shown.
    std::size_t pricedDimensions = 0;
    std::uint64_t points = 0;      ///< in the whole simulation, twins included
    std::uint64_t replicates = 0;  ///< the separate sets that they form
};

UniformScatter uniformScatter(const UniformsRequest& request);

}  // namespace optionscope
