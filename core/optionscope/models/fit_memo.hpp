#pragma once

#include <mutex>

#include "optionscope/models/local_volatility.hpp"

namespace optionscope {

struct LocalVolatility::Memo {
    std::mutex lock;
    Surface surface;
    Market market;
    std::shared_ptr<const SurfaceFit> fit;
    /// For each expiry, the fit's largest miss in price. Empty until it is first asked for.
    std::vector<double> priceMisses;
};

}  // namespace optionscope
