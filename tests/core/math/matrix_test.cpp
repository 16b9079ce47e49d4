#include "optionscope/math/matrix.hpp"

#include "optionscope/math/regression.hpp"
#include "support.hpp"

TEST_CASE("both factorisations reproduce a matrix, singular or not") {
    for (const Matrix& matrix :
         {Matrix{{1, 0.5, -0.2}, {0.5, 1, 0.3}, {-0.2, 0.3, 1}}, Matrix{{1, 1, 0.4}, {1, 1, 0.4}, {0.4, 0.4, 1}},
          Matrix{{1, -0.5, -0.5}, {-0.5, 1, -0.5}, {-0.5, -0.5, 1}}}) {
        for (const Matrix& factor : {choleskyFactor(matrix), principalFactor(matrix)}) {
            for (std::size_t i = 0; i < 3; ++i) {
                for (std::size_t j = 0; j < 3; ++j) {
                    const double product =
                        factor[i][0] * factor[j][0] + factor[i][1] * factor[j][1] + factor[i][2] * factor[j][2];
                    CHECK(product == Near{matrix[i][j], 1e-14});
                }
            }
        }
    }
    CHECK(std::abs(principalFactor({{1, 0.6}, {0.6, 1}})[0][0]) == Near{std::sqrt(0.8), 1e-15});
}

TEST_CASE("the nearest correlation matrix matches Higham's example") {
    // "Computing the nearest correlation matrix" (2002).
    const Matrix nearest = nearestCorrelation({{1, 1, 0}, {1, 1, 1}, {0, 1, 1}});
    CHECK(nearest[0][1] == Near{0.7607, 5e-5});
    CHECK(nearest[0][2] == Near{0.1573, 5e-5});
    CHECK(nearest[1][2] == Near{0.7607, 5e-5});
}

TEST_CASE("regression recovers slopes, and survives constant and repeated predictors") {
    const std::vector<double> a{1, 2, 3, 5, 8};
    const std::vector<double> b{2e6, -1e6, 0, 4e6, 1e6};
    const std::vector<double> slopes =
        regress({12, 12, 16, 26, 32}, {a, b, std::vector(5, 3.0), a});  // 7 + 3 a + b / 1e6
    CHECK(slopes[0] == Near{1.5, 1e-12});
    CHECK(slopes[1] == Near{1e-6, 1e-18});
    CHECK(slopes[2] == 0);
    CHECK(slopes[3] == Near{1.5, 1e-12});
}
