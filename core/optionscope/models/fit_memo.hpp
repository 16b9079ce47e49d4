#pragma once

#include <mutex>

#include "optionscope/models/local_volatility.hpp"

namespace optionscope {

struct LocalVolatility::Memo {
    std::mutex lock;
    Surface surface;
    Market market;
    std::shared_ptr<const SurfaceFit> fit;
    /// The fit's largest miss in price at each expiry. It is empty until it is first asked for.
    std::vector<double> priceMisses;
};

}  // namespace optionscope
