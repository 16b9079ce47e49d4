#include "optionscope/math/chi_square.hpp"

#include <boost/math/distributions/non_central_chi_squared.hpp>

#include "support.hpp"

TEST_CASE("the noncentral chi-square distribution agrees with Boost.Math") {
    for (const double degrees : {0.1, 1.0, 4.5, 80.0, 3000.0}) {
        for (const double centre : {0.0, 0.3, 12.0, 900.0, 2e5}) {
            const boost::math::non_central_chi_squared law(degrees, centre);
            for (const double score : {-6.0, -2.0, -0.1, 1.0, 7.0}) {
                const double x = std::max(mean(law) + score * standard_deviation(law), 1e-3);
                INFO(degrees, " ", centre, " ", x);
                CHECK(noncentralChiSquareCdf(x, x - centre, degrees, centre) == Near{cdf(law, x), 2e-12});
            }
        }
    }
}
