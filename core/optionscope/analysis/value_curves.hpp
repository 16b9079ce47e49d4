#pragma once

#include <optional>
#include <string>
#include <vector>

#include "optionscope/analysis/inputs.hpp"
#include "optionscope/pricing/request.hpp"

namespace optionscope {

struct ValueCurvesRequest : Request {
    std::optional<std::string> input{};
    std::optional<Greek> greek{};

    static void fields(auto& self, auto&& field) {
        Request::fields(self, field);
        field(self.input,
              {.name = "input", .label = "Input", .help = "The path of the input to vary. If left out: the spot."});
        field(self.greek, {.name = "greek", .label = "Greek", .help = "The Greek to plot. If left out: the price."});
    }
};

struct ValueCurve {
    double expiry = 0;
    std::vector<std::optional<double>> y{};  ///< empty where the method refuses, or the Greek has no value
};

/// The price or a Greek against one input, at several times to expiry.
struct ValueCurves {
    Input input;
    std::vector<Input> inputs{};  ///< all that could be varied
    Method method{};              ///< the draft that drew the curves
    std::vector<double> x{};      ///< holds the input's present value
    std::vector<ValueCurve> curves{};
    std::vector<Level> levels{};  ///< against the spot only, as are the next two
    std::vector<double> payoff{};
    std::vector<double> breakEven{};  ///< where the payoff equals today's price, interest aside
};

JobPtr<ValueCurves> startValueCurves(const ValueCurvesRequest& request);

}  // namespace optionscope
