#include "optionscope/math/column_functions.hpp"

#include "optionscope/random/stream.hpp"
#include "support.hpp"

TEST_CASE("vector exponentials are within their stated error of extended precision") {
    RandomStream stream(1, 0);
    double worst = 0;
    for (int block = 0; block < 400; ++block) {
        Column x{};
        for (double& value : x) value = (2 * stream.uniform() - 1) * (block % 2 == 0 ? 708 : 1);
        Column y{};
        exponentials(y, x);
        for (std::size_t i = 0; i < blockSize; ++i) {
            worst = std::max(worst, static_cast<double>(std::abs(y[i] / std::exp(static_cast<long double>(x[i])) - 1)));
        }
    }
    CHECK(worst < 4e-16);
}

TEST_CASE("vector exponentials take their limits, and pass a NaN on") {
    Column x{{0, -711, -unbounded, 711, unbounded, std::nan("")}};
    exponentials(x, x, 3);
    CHECK(x[0] == 3);
    CHECK(x[1] == 0);
    CHECK(x[2] == 0);
    CHECK(x[3] == unbounded);
    CHECK(x[4] == unbounded);
    CHECK(std::isnan(x[5]));
}

TEST_CASE("vector logarithms are within their stated error of extended precision") {
    RandomStream stream(1, 0);
    double worst = 0;
    for (int block = 0; block < 400; ++block) {
        Column x{};
        for (double& value : x) value = block % 2 == 0 ? stream.uniform() : std::exp(690 * (2 * stream.uniform() - 1));
        Column y{};
        logarithms(y, x);
        for (std::size_t i = 0; i < blockSize; ++i) {
            const long double exact = std::log(static_cast<long double>(x[i]));
            worst = std::max(worst, static_cast<double>(std::abs(y[i] - exact) / std::max(std::abs(exact), 1.0L)));
        }
    }
    CHECK(worst < 4e-16);
}
