#pragma once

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

/// Two neighbouring coordinates of one replicate's first points.
struct UniformScatter {
    std::vector<double> x{};
    std::vector<double> y{};
    Sampling sampling = Sampling::pseudo;
    std::size_t dimensions = 0;  ///< of the request's simulation; at least those shown
};

UniformScatter uniformScatter(const UniformsRequest& request);

}  // namespace optionscope
